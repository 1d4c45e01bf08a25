//! The text that a browser would show of an HTML page, if it ran no script and fetched nothing.

mod style;
mod tokens;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use html5gum::Token;

use crate::Extracted;
use crate::look::Look;
use crate::markup::{is_among, points};
use crate::writer::Writer;
use style::{Open, Styles};
use tokens::{attribute, text, tokens};

/// Elements whose content is not shown. The tokenizer gives each one's content as a single string.
const UNSHOWN: &str = "iframe noembed noscript script style title";
/// Elements that part words. All others, unknown ones too, may stand inside one.
const BLOCKS: &str = "address article aside blockquote body button caption center dd details dialog div dl dt \
    fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr legend li main nav ol option p pre section \
    summary table td text textarea th tr ul";
/// Elements without an end tag.
const VOID: &str = "area base br col embed hr img input link meta source track wbr";
/// Browsers nest no deeper.
const MAX_DEPTH: usize = 512;

pub(crate) fn extract(content: &[u8]) -> Extracted {
    let page = encoding(content).decode(content).0;
    let (sheets, has_more_styles) = style_sheets(page.as_bytes());
    let styles = Styles::new(&sheets);
    let outermost = Look { sure: !has_more_styles, ..Look::default() };

    let mut writer = Writer::default();
    let mut open = Vec::<Open>::new();
    let (mut unshown, mut preformatted) = (false, false);
    for token in tokens(page.as_bytes()) {
        let look = open.last().map_or(outermost, |inner| inner.look);
        match token {
            Token::String(string) if !unshown && preformatted => writer.push(text(&string), &look),
            Token::String(string) if !unshown => writer.push_collapsed(text(&string), &look),
            // In XHTML this is text.
            Token::Comment(comment) if !unshown && comment.starts_with(b"[CDATA[") => {
                let data = text(&comment[b"[CDATA[".len()..]);
                writer.push_collapsed(data.strip_suffix("]]").unwrap_or(data), &look);
            }
            Token::StartTag(tag) => {
                let name = text(&tag.name).to_owned();
                let has_content = !tag.self_closing && !is_among(&name, VOID);
                unshown = has_content && is_among(&name, UNSHOWN);
                preformatted |= has_content && name == "pre";
                close_implied(&mut open, &name);
                let look = open.last().map_or(outermost, |inner| inner.look);
                open.push(Open { tag, look });
                styles.apply(&mut open);
                start(&open[open.len() - 1], &mut writer);
                if !has_content || open.len() > MAX_DEPTH {
                    open.pop();
                }
            }
            Token::EndTag(tag) => {
                let name = text(&tag.name);
                (unshown, preformatted) = (false, preformatted && name != "pre");
                let index = open.iter().rposition(|element| element.name() == name);
                let look = index.map_or(look, |index| open[index].look);
                open.truncate(index.unwrap_or(open.len()));
                if name == "br" {
                    writer.push("\n", &look);
                } else if is_among(name, BLOCKS) && !look.absent {
                    writer.end_paragraph();
                }
            }
            _ => {}
        }
    }
    writer.finish()
}

/// Writes what an element's start stands for.
fn start(element: &Open, writer: &mut Writer) {
    match element.name() {
        _ if element.look.absent => {}
        "br" => writer.push("\n", &Look::default()),
        "img" => {
            let side = |name| points(attribute(&element.tag, name)?, 500.0);
            writer.picture(side("width").zip(side("height")));
            writer.push_collapsed(" ", &Look::default());
        }
        name if is_among(name, BLOCKS) => writer.end_paragraph(),
        _ => {}
    }
}

/// Closes the elements whose end tags may be left out before `name`.
fn close_implied(open: &mut Vec<Open>, name: &str) {
    let (closed, within) = match name {
        "li" => ("li", "ol ul"),
        "dd" | "dt" => ("dd dt", "dl"),
        "td" | "th" => ("td th", "table"),
        "tr" => ("tr", "table"),
        "option" => ("option", "select"),
        "body" => ("head", "body"),
        _ if is_among(name, BLOCKS) => ("p", "table button"),
        _ => return,
    };
    let nearest =
        open.iter().rposition(|outer| is_among(outer.name(), closed) || is_among(outer.name(), within));
    if let Some(index) = nearest.filter(|&index| is_among(open[index].name(), closed)) {
        open.truncate(index);
    }
}

/// The page's own style sheets for the screen, and whether it refers to others.
fn style_sheets(page: &[u8]) -> (String, bool) {
    let (mut sheets, mut is_sheet, mut has_more) = (String::new(), false, false);
    for token in tokens(page) {
        match token {
            Token::String(sheet) if is_sheet => sheets.extend([text(&sheet), "\n"]),
            Token::StartTag(tag) => {
                let is_for_screen =
                    attribute(&tag, "media").is_none_or(|media| is_among(media, "all screen"));
                is_sheet = text(&tag.name) == "style" && is_for_screen;
                has_more |=
                    attribute(&tag, "rel").is_some_and(|kind| kind.eq_ignore_ascii_case("stylesheet"));
            }
            _ => is_sheet = false,
        }
    }
    has_more |= sheets.contains("@import");
    (sheets, has_more)
}

/// A page that declares no legacy encoding is UTF-8 if most of what is not ASCII in it is that.
fn encoding(page: &[u8]) -> &'static Encoding {
    if str::from_utf8(page).is_ok() {
        return UTF_8;
    }
    let (mut valid, mut invalid) = (0, 0);
    for chunk in page.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    let declared = declared_encoding(page.get(..1024).unwrap_or(page));
    let declared = declared.and_then(|name| Encoding::for_label(name.as_bytes()));
    declared.unwrap_or(if valid > invalid { UTF_8 } else { WINDOWS_1252 })
}

/// The name of the legacy encoding that a `<meta>` element declares in `head`, the start of a web page.
pub fn declared_encoding(head: &[u8]) -> Option<&'static str> {
    let declared = tokens(head).find_map(|token| {
        let Token::StartTag(tag) = token else { return None };
        let lower = |name| attribute(&tag, name).map(str::to_lowercase);
        let label = lower("charset").or_else(|| Some(lower("content")?.split_once("charset=")?.1.into()));
        Encoding::for_label_no_replacement(label.filter(|_| text(&tag.name) == "meta")?.as_bytes())
    });
    declared.filter(|&encoding| encoding.is_ascii_compatible() && encoding != UTF_8).map(Encoding::name)
}
