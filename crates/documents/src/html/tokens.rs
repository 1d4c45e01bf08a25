//! The syntax of HTML.

use html5gum::{StartTag, Token, Tokenizer, naive_next_state};

pub(super) fn tokens(content: &[u8]) -> impl Iterator<Item = Token> {
    let mut tokenizer = Tokenizer::new(content);
    std::iter::from_fn(move || {
        let Ok(token) = tokenizer.next()?;
        // In XHTML and SVG, `<script/>` and `<title/>` are empty, and what follows them is not their content.
        if let Token::StartTag(tag) = &token
            && let Some(state) = naive_next_state(&tag.name).filter(|_| !tag.self_closing)
        {
            tokenizer.set_state(state);
        }
        Some(token)
    })
}

pub(super) fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap_or_default()
}

pub(super) fn attribute<'a>(tag: &'a StartTag<()>, name: &str) -> Option<&'a str> {
    tag.attributes.get(name.as_bytes()).map(|value| text(value))
}
