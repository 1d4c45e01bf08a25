//! The names of JSON values, as a tree of keys.

use crate::Column;

/// Where a value stands among the names.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// Its node, or [`Names::OUTSIDE`] if no name leads through it.
    node: u32,
    /// Whether a name ends at it or above it.
    pub is_chosen: bool,
}

impl Place {
    /// The place of a value within this one that no name leads to.
    #[inline(always)]
    pub fn below(self) -> Self {
        Self { node: Names::OUTSIDE, ..self }
    }
}

#[derive(Default)]
struct Node {
    /// A key may have dots of its own, so every longer start of a name is a child.
    children: Vec<(Vec<u8>, u32)>,
    /// The name that ends here.
    name: Option<usize>,
}

/// There is a node for every start of a name that ends before a dot.
pub(crate) struct Names {
    nodes: Vec<Node>,
    /// Without repeats, and without `.`.
    pub names: Vec<String>,
    pub(super) top: Place,
}

impl Names {
    const OUTSIDE: u32 = 0;
    const TOP: u32 = 1;

    pub fn new(fields: &[Column]) -> Self {
        let mut names = Vec::from_iter(fields.iter().map(|field| match field {
            Column::Number(number) => number.to_string(),
            Column::Name(name) => name.clone(),
        }));
        let top = Place { node: Self::TOP, is_chosen: names.iter().any(|name| name == ".") };
        names.retain(|name| name != ".");
        names.sort_unstable();
        names.dedup();
        let mut starts = Vec::new();
        for name in &names {
            starts.extend(name.match_indices('.').map(|(at, _)| &name[..at]).chain([&name[..]]));
        }
        starts.sort_unstable();
        starts.dedup();
        let children = |prefix: &str| {
            let numbered = starts.iter().zip(Self::TOP + 1..);
            numbered.filter_map(|(start, node)| Some((start.strip_prefix(prefix)?.into(), node))).collect()
        };
        let mut nodes = vec![Node::default(), Node { children: children(""), name: None }];
        let node = |start: &&str| Node {
            children: children(&format!("{start}.")),
            name: names.iter().position(|name| name == start),
        };
        nodes.extend(starts.iter().map(node));
        Self { nodes, names, top }
    }

    /// Whether the keys of an object at `place` make a difference.
    #[inline(always)]
    pub(super) fn has_keys(&self, place: Place) -> bool {
        !self.nodes[place.node as usize].children.is_empty()
    }

    /// The place of the value of `key` in an object at `place`, and the name that ends there.
    #[inline(always)]
    pub(super) fn enter(&self, place: Place, key: &[u8]) -> (Place, Option<usize>) {
        // Keys are short, and most differ in their length or their first byte.
        let mut node = Self::OUTSIDE;
        for (own, child) in &self.nodes[place.node as usize].children {
            if own.len() == key.len() && own.first() == key.first() && own == key {
                node = *child;
                break;
            }
        }
        let name = self.nodes[node as usize].name;
        (Place { node, is_chosen: place.is_chosen || name.is_some() }, name)
    }
}
