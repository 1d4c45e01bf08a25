//! An XML part as a tree. Names are known without their prefixes, which a writer is free to choose.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::escape::{resolve_predefined_entity, unescape};
use quick_xml::events::{BytesStart, Event};

use crate::Error;

/// The readers recurse. Tables within text boxes within tables stay under 50.
const MAX_DEPTH: usize = 200;

pub(super) struct Element<'a> {
    tag: BytesStart<'a>,
    pub children: Vec<Node<'a>>,
}

pub(super) enum Node<'a> {
    Element(Element<'a>),
    Text(Cow<'a, str>),
}

/// A nameless element that holds the whole part.
pub(super) fn parse(xml: &str) -> Result<Element<'_>, Error> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let mut open = Element { tag: BytesStart::new(""), children: Vec::new() };
    let mut outer = Vec::new();
    loop {
        let node = match reader.read_event().map_err(Error::unparsed)? {
            Event::Text(text) => Node::Text(text.into_inner()),
            Event::CData(text) => Node::Text(text.into_inner()),
            Event::GeneralRef(reference) => {
                Node::Text(match reference.resolve_char_ref().map_err(Error::unparsed)? {
                    Some(c) => c.to_string().into(),
                    None => resolve_predefined_entity(&reference)
                        .ok_or_else(|| Error::damaged("it has an unknown entity"))?
                        .into(),
                })
            }
            Event::Start(_) if outer.len() == MAX_DEPTH => {
                return Err(Error::damaged("it is nested too deeply"));
            }
            Event::Start(tag) => {
                outer.push(std::mem::replace(&mut open, Element { tag, children: Vec::new() }));
                continue;
            }
            Event::End(_) => {
                let parent = outer.pop().ok_or_else(|| Error::damaged("an element ends twice"))?;
                open.children.shrink_to_fit();
                Node::Element(std::mem::replace(&mut open, parent))
            }
            Event::Eof if outer.is_empty() => return Ok(open),
            Event::Eof => return Err(Error::damaged("its text is cut off")),
            _ => continue,
        };
        open.children.push(node);
    }
}

impl<'a> Element<'a> {
    pub fn name(&self) -> &str {
        self.tag.local_name().into_inner()
    }

    /// The name with its prefix.
    pub fn full_name(&self) -> &str {
        self.tag.name().into_inner()
    }

    pub fn attribute(&self, name: &str) -> Option<String> {
        self.attribute_where(|own| own.rsplit(':').next() == Some(name))
    }

    /// The relationship that it refers to. The same element may have an `id` without a prefix too.
    pub fn relationship(&self) -> Option<String> {
        self.attribute_where(|own| own.ends_with(":id"))
    }

    fn attribute_where(&self, is_wanted: impl Fn(&str) -> bool) -> Option<String> {
        let mut all = self.tag.attributes();
        let found =
            all.with_checks(false).map_while(Result::ok).find(|own| is_wanted(own.key.into_inner()))?;
        unescape(&found.value).ok().map(Cow::into_owned)
    }

    pub fn number(&self, name: &str) -> Option<f32> {
        self.attribute(name)?.parse().ok()
    }

    pub fn elements(&self) -> impl Iterator<Item = &Self> {
        self.children.iter().filter_map(|node| match node {
            Node::Element(element) => Some(element),
            Node::Text(_) => None,
        })
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.elements().find(|child| child.name() == name)
    }

    /// The outermost elements of this name, at any depth, in order.
    pub fn all(&self, name: &str) -> Vec<&Self> {
        let mut found = Vec::new();
        for child in self.elements() {
            if child.name() == name { found.push(child) } else { found.extend(child.all(name)) }
        }
        found
    }

    /// All the characters inside it.
    pub fn text(&self) -> String {
        let text_of = |node: &Node| match node {
            Node::Element(element) => element.text(),
            Node::Text(text) => text.to_string(),
        };
        self.children.iter().map(text_of).collect()
    }
}
