//! The part of CSS that can hide text.

use html5gum::StartTag;
use simplecss::{AttributeOperator, Declaration, DeclarationTokenizer, PseudoClass, Rule, StyleSheet};

use super::tokens::{attribute, text};
use crate::look::{Colour, FAINT, Look};
use crate::markup::{is_among, points};

const PROPERTIES: &str =
    "display visibility opacity color background background-color background-image font font-size left top";

/// An element whose end has not come yet.
pub(super) struct Open {
    pub tag: StartTag<()>,
    pub look: Look,
}

impl Open {
    pub fn name(&self) -> &str {
        text(&self.tag.name)
    }
}

/// The last of these elements, inside the others.
struct Innermost<'a>(&'a [Open]);

impl simplecss::Element for Innermost<'_> {
    fn parent_element(&self) -> Option<Self> {
        (self.0.len() > 1).then(|| Self(&self.0[..self.0.len() - 1]))
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        None
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.last().is_some_and(|element| element.name().eq_ignore_ascii_case(name))
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.0
            .last()
            .and_then(|element| attribute(&element.tag, name))
            .is_some_and(|own| operator.matches(own))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::Link && self.has_local_name("a")
    }
}

/// The rules that bear on what is seen, the most specific last.
pub(super) struct Styles<'a>(Vec<Rule<'a>>);

impl<'a> Styles<'a> {
    pub fn new(sheets: &'a str) -> Self {
        let mut rules = StyleSheet::parse(sheets).rules;
        for rule in &mut rules {
            rule.declarations.retain(|declaration| is_among(&declaration.name.to_lowercase(), PROPERTIES));
        }
        rules.retain(|rule| !rule.declarations.is_empty());
        Self(rules)
    }

    /// Gives the last element its own look, in place of its parent's.
    pub fn apply(&self, open: &mut [Open]) {
        let Some(element) = open.last() else { return };
        let own = |name| attribute(&element.tag, name);
        let old_ways = [
            ("display", own("hidden").filter(|until| *until != "until-found").map(|_| "none")),
            ("color", own("color").or(own("text"))),
            ("background-color", own("bgcolor")),
            ("background-image", own("background")),
        ];
        let old_ways = old_ways
            .into_iter()
            .filter_map(|(name, value)| Some(Declaration { name, value: value?, important: false }));
        let rules = self.0.iter().filter(|rule| rule.selector.matches(&Innermost(open)));
        let mut declarations: Vec<Declaration> = old_ways
            .chain(rules.flat_map(|rule| rule.declarations.iter().copied()))
            .chain(DeclarationTokenizer::from(own("style").unwrap_or_default()))
            .collect();
        declarations.sort_by_key(|declaration| declaration.important);

        let (parent, mut look) = (element.look, element.look);
        let root = if open[0].name() == "html" { open[0].look } else { Look::default() };
        for Declaration { name, value, .. } in declarations {
            declare(&mut look, &parent, &root, &name.to_lowercase(), value.to_lowercase().trim());
        }
        // A page that is hidden as a whole waits for a script to show it.
        if is_among(element.name(), "html body") {
            (look.absent, look.transparent) = (false, false);
        }
        open[open.len() - 1].look = look;
    }
}

fn declare(look: &mut Look, parent: &Look, root: &Look, name: &str, value: &str) {
    let size = |length: &str| match length.strip_suffix("rem") {
        Some(number) => points(&format!("{number}em"), root.size),
        None => points(length, parent.size),
    };
    let colour = Colour::from_css;
    match name {
        "display" => look.absent = parent.absent || value == "none",
        "left" | "top" if value.strip_prefix('-').and_then(|far| points(far, 12.0)) > Some(700.0) => {
            look.absent = true
        }
        "visibility" => look.transparent = is_among(value, "hidden collapse"),
        "opacity" => {
            look.transparent = parent.transparent || value.parse().is_ok_and(|alpha: f32| alpha < FAINT)
        }
        "font-size" => look.size = size(value).unwrap_or(12.0),
        "font" => {
            // The weight is a bare number too.
            let mut parts = value.split([' ', '/']).filter(|part| part.parse::<u32>().unwrap_or(0) == 0);
            look.size = parts.find_map(size).unwrap_or(parent.size);
        }
        "color" if value == "inherit" => look.ink = parent.ink,
        "color" => look.ink = colour(value).map(|(ink, alpha)| if alpha < FAINT { look.ground } else { ink }),
        "background" | "background-color" | "background-image"
            if !is_among(value, "none inherit initial") =>
        {
            match colour(value).or_else(|| value.split(' ').find_map(colour).filter(|_| !value.contains('(')))
            {
                Some((_, alpha)) if alpha < FAINT => {}
                Some((ground, alpha)) if alpha > 0.9 => look.ground = ground,
                _ => look.sure = false,
            }
        }
        _ => {}
    }
}
