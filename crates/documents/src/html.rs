//! The text that a browser would show of an HTML page, styles aside.

use encoding_rs::{Encoding, UTF_8};
use html5gum::{Token, Tokenizer, naive_next_state};

use crate::extract::{Extracted, end_paragraph, push_collapsed};

/// Elements whose content is not shown. The tokenizer gives each one's content as a single string.
const UNSHOWN: &str = "iframe noembed noscript script style title";
/// Elements that part words. All others, unknown ones too, may stand inside one.
const BLOCKS: &str = "address article aside blockquote body button caption center dd details dialog div dl dt \
    fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr legend li main nav ol option p pre section \
    summary table td text textarea th tr ul";

fn tokens(content: &[u8]) -> impl Iterator<Item = Token> {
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

fn is_among(name: &[u8], names: &str) -> bool {
    names.split(' ').any(|known| known.as_bytes() == name)
}

pub(super) fn extract(content: &[u8]) -> Extracted {
    let mut text = String::new();
    let (mut unshown, mut preformatted) = (false, false);
    for token in tokens(content) {
        let (name, opens) = match &token {
            Token::StartTag(tag) => (&tag.name[..], !tag.self_closing),
            Token::EndTag(tag) => (&tag.name[..], false),
            Token::String(string) if !unshown => {
                let string = String::from_utf8_lossy(string);
                if preformatted {
                    text.push_str(&string)
                } else {
                    push_collapsed(&mut text, &string)
                }
                continue;
            }
            // In XHTML this is text.
            Token::Comment(comment) if !unshown && comment.starts_with(b"[CDATA[") => {
                let data = &comment[b"[CDATA[".len()..];
                push_collapsed(&mut text, &String::from_utf8_lossy(data.strip_suffix(b"]]").unwrap_or(data)));
                continue;
            }
            _ => continue,
        };
        unshown = opens && is_among(name, UNSHOWN);
        match name {
            b"br" => text.push('\n'),
            b"img" => push_collapsed(&mut text, " "),
            b"pre" => preformatted = opens,
            _ => {}
        }
        if is_among(name, BLOCKS) {
            end_paragraph(&mut text);
        }
    }
    Extracted { text, ..Extracted::default() }
}

/// The name of the legacy encoding that a `<meta>` element declares in `head`, the start of a web page.
pub fn declared_encoding(head: &[u8]) -> Option<&'static str> {
    let declared = tokens(head).find_map(|token| {
        let Token::StartTag(tag) = token else { return None };
        let attribute = |name: &[u8]| Some(String::from_utf8_lossy(tag.attributes.get(name)?).to_lowercase());
        let label =
            attribute(b"charset").or_else(|| Some(attribute(b"content")?.split_once("charset=")?.1.into()));
        Encoding::for_label_no_replacement(label.filter(|_| &tag.name[..] == b"meta")?.as_bytes())
    });
    declared.filter(|&encoding| encoding.is_ascii_compatible() && encoding != UTF_8).map(Encoding::name)
}
