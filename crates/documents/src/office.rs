//! The text of DOCX and ODT files: the body with tracked changes accepted, then the notes. Headers, footers and
//! comments are left out.

use std::io::{Cursor, Read};

use anyhow::{Context, bail, ensure};
use encoding_rs::UTF_8;
use quick_xml::Reader;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::Event;
use zip::ZipArchive;
use zip::result::ZipError;

use crate::extract::{Extracted, SIZE_LIMIT, end_paragraph, push_collapsed};

/// What an element means for the text.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Its characters are text as they stand.
    Text,
    /// A paragraph whose text is in `Text` elements.
    Paragraph,
    /// A paragraph whose own characters are text, with white space collapsed.
    TextParagraph,
    /// It stands for this character.
    Character(char),
    /// A footnote or a frame in mid-sentence. Its text goes after the body, so that it splits no passage.
    Aside,
    Skipped,
    /// Content in another format.
    Foreign,
    /// Whatever holds for its parent holds for it.
    Other,
}

fn docx_role(name: &str) -> Role {
    match name {
        "t" => Role::Text,
        "p" => Role::Paragraph,
        "tab" | "ptab" => Role::Character('\t'),
        "br" | "cr" => Role::Character('\n'),
        "noBreakHyphen" => Role::Character('-'),
        "txbxContent" => Role::Aside,
        // A fallback repeats a text box for older programs; `rt` is a pronunciation guide.
        "pPr" | "del" | "moveFrom" | "Fallback" | "rt" => Role::Skipped,
        "altChunk" => Role::Foreign,
        _ => Role::Other,
    }
}

fn odt_role(name: &str) -> Role {
    match name {
        "p" | "h" => Role::TextParagraph,
        "s" => Role::Character(' '),
        "tab" => Role::Character('\t'),
        "line-break" => Role::Character('\n'),
        "note-body" | "text-box" | "custom-shape" => Role::Aside,
        "tracked-changes" | "annotation" | "note-citation" | "ruby-text" => Role::Skipped,
        "title" | "desc" | "binary-data" => Role::Skipped,
        _ => Role::Other,
    }
}

struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// How much more may be unpacked.
    room: u64,
}

impl Package<'_> {
    fn part(&mut self, name: &str) -> anyhow::Result<Option<String>> {
        let part = match self.archive.by_name(name) {
            Err(ZipError::FileNotFound) => return Ok(None),
            part => part.with_context(|| format!("{name} cannot be unpacked"))?,
        };
        // The stated size refuses a large part at once, but may be a lie.
        let mut size = part.size();
        let mut bytes = Vec::new();
        if size <= self.room {
            size = part
                .take(self.room + 1)
                .read_to_end(&mut bytes)
                .with_context(|| format!("{name} is damaged"))? as u64;
        }
        ensure!(size <= self.room, "unpacks to more than the limit of {} MiB", SIZE_LIMIT >> 20);
        self.room -= size;
        Ok(Some(UTF_8.decode(&bytes).0.into_owned()))
    }

    /// The name of a DOCX file's main part, which is not always the usual one.
    fn main_part(&mut self) -> anyhow::Result<String> {
        let relations = self.part("_rels/.rels")?.unwrap_or_default();
        let mut reader = Reader::from_str(&relations);
        loop {
            match reader.read_event()? {
                Event::Start(tag) | Event::Empty(tag) => {
                    if let (Some(kind), Some(target)) =
                        (tag.try_get_attribute("Type")?, tag.try_get_attribute("Target")?)
                        && kind.value.ends_with("/officeDocument")
                        && target.value.contains("document")
                    {
                        return Ok(target.value.trim_start_matches('/').into());
                    }
                }
                Event::Eof => return Ok("word/document.xml".into()),
                _ => {}
            }
        }
    }
}

pub(super) fn extract(content: &[u8]) -> anyhow::Result<Extracted> {
    let archive = ZipArchive::new(Cursor::new(content)).context("damaged or cut off")?;
    let mut package = Package { archive, room: SIZE_LIMIT as u64 };
    let mut extracted = Extracted::default();
    let main = package.main_part()?;
    if let Some(body) = package.part(&main)? {
        read_xml(&body, docx_role, &mut extracted)?;
        for name in ["word/footnotes.xml", "word/endnotes.xml"] {
            read_xml(&package.part(name)?.unwrap_or_default(), docx_role, &mut extracted)?;
        }
    } else if package
        .part("META-INF/manifest.xml")?
        .is_some_and(|manifest| manifest.contains("encryption-data"))
    {
        bail!("protected by a password");
    } else if let Some(body) = package.part("content.xml")? {
        read_xml(&body, odt_role, &mut extracted)?;
    } else {
        bail!("a ZIP archive, but not DOCX or ODT; if it holds documents, unpack it first");
    }
    Ok(extracted)
}

/// What holds inside an element.
#[derive(Clone, Copy, Default)]
struct Scope {
    verbatim: bool,
    collapsed: bool,
    aside: bool,
    skipped: bool,
}

fn read_xml(xml: &str, role_of: fn(&str) -> Role, extracted: &mut Extracted) -> anyhow::Result<()> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let mut asides = String::new();
    let mut scope = Scope::default();
    let mut outer = Vec::new();
    loop {
        let text = if scope.aside { &mut asides } else { &mut extracted.text };
        let mut push = |characters: &str| match scope {
            Scope { skipped: false, verbatim: true, .. } => text.push_str(characters),
            Scope { skipped: false, collapsed: true, .. } => push_collapsed(text, characters),
            _ => {}
        };
        match reader.read_event().context("damaged")? {
            Event::Text(characters) => push(&characters),
            Event::CData(characters) => push(&characters),
            Event::GeneralRef(reference) => match reference.resolve_char_ref()? {
                Some(c) => push(c.encode_utf8(&mut [0; 4])),
                None => {
                    push(resolve_predefined_entity(&reference).context("damaged: it has an unknown entity")?)
                }
            },
            Event::Start(tag) => {
                let role = if scope.skipped { Role::Other } else { role_of(tag.local_name().into_inner()) };
                outer.push((scope, role));
                match role {
                    Role::Text => scope.verbatim = true,
                    Role::TextParagraph => scope.collapsed = true,
                    Role::Character(c) => text.push(c),
                    Role::Aside => scope.aside = true,
                    Role::Skipped => scope.skipped = true,
                    Role::Foreign => {
                        extracted.gap = Some("it embeds a file of another format; save it again".into())
                    }
                    Role::Paragraph | Role::Other => {}
                }
            }
            Event::End(_) => {
                let role;
                (scope, role) = outer.pop().context("damaged")?;
                if matches!(role, Role::Paragraph | Role::TextParagraph) {
                    end_paragraph(text);
                }
            }
            Event::Eof => break,
            _ => {}
        }
    }
    ensure!(outer.is_empty(), "damaged: its text is cut off");
    extracted.text.push_str(&asides);
    Ok(())
}
