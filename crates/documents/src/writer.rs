//! Gathers the text of a document that flows in paragraphs, without what is hidden.

use std::ops::Range;

use crate::Extracted;
use crate::extracted::Hidden;
use crate::look::{LARGE_PICTURE, Look, Sight, mostly_pictures};

/// A piece of the open paragraph that is not plainly seen.
struct Faint {
    bytes: Range<usize>,
    sight: Sight,
    leaves_gap: bool,
}

#[derive(Default)]
pub(crate) struct Writer {
    text: String,
    faint: Vec<Faint>,
    has_seen_letters: bool,
    hidden: Hidden,
    pages: Vec<(usize, usize)>,
    picture_area: f64,
    has_unsized_picture: bool,
    /// What part of the document could not be read.
    pub gap: Option<String>,
}

impl Writer {
    pub fn push(&mut self, text: &str, look: &Look) {
        let start = self.text.len();
        self.text.push_str(text);
        match look.sight() {
            Sight::Seen => {
                self.has_seen_letters = self.has_seen_letters || text.contains(char::is_alphanumeric)
            }
            sight => {
                let leaves_gap = look.leaves_gap(text) || (!look.absent && text.contains(['\t', '\n']));
                self.faint.push(Faint { bytes: start..self.text.len(), sight, leaves_gap });
            }
        }
    }

    /// The bytes so far.
    #[cfg(feature = "office")]
    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Pushes text as markup shows it: each run of white space is one space, and none starts a line.
    pub fn push_collapsed(&mut self, text: &str, look: &Look) {
        let ends_faint = self.faint.last().is_some_and(|faint| faint.bytes.end == self.text.len());
        let mut after_space = !ends_faint && self.text.ends_with([' ', '\n']);
        let mut collapsed = String::with_capacity(text.len());
        for c in text.chars() {
            let is_space = c.is_ascii_whitespace();
            if !(is_space && after_space) {
                collapsed.push(if is_space { ' ' } else { c });
            }
            after_space = is_space;
        }
        self.push(&collapsed, look);
    }

    /// Ends the paragraph, unless one has just ended.
    pub fn end_paragraph(&mut self) {
        self.drop_hidden();
        self.has_seen_letters = false;
        self.text.truncate(self.text.trim_end().len());
        self.text.push_str("\n\n");
    }

    /// Says that what follows is on this page.
    #[cfg(feature = "office")]
    pub fn begin_page(&mut self, page: usize) {
        self.end_paragraph();
        self.pages.push((self.text.len(), page));
    }

    fn drop_hidden(&mut self) {
        let Some(start) = self.faint.first().map(|faint| faint.bytes.start) else { return };
        let (rest, mut done) = (self.text.split_off(start), 0);
        let keep = |text: &mut String, more: &str| {
            text.push_str(if text.ends_with([' ', '\n']) { more.trim_start_matches(' ') } else { more });
        };
        for faint in self.faint.drain(..).filter(|faint| !faint.sight.is_shown(self.has_seen_letters)) {
            let bytes = faint.bytes.start - start..faint.bytes.end - start;
            keep(&mut self.text, &rest[done..bytes.start]);
            keep(&mut self.text, if faint.leaves_gap { " " } else { "" });
            self.hidden.push(&rest[bytes.clone()], done == 0 || done < bytes.start);
            done = bytes.end;
        }
        keep(&mut self.text, &rest[done..]);
    }

    /// Notes a picture, with its width and height in points if they are known.
    pub fn picture(&mut self, size: Option<(f32, f32)>) {
        match size {
            Some((width, height)) => self.picture_area += f64::from(width * height).abs(),
            None => self.has_unsized_picture = true,
        }
    }

    /// Puts another writer's text after this one's.
    pub fn append(&mut self, mut other: Self) {
        self.end_paragraph();
        other.end_paragraph();
        self.text.push_str(other.text.trim_start());
        self.hidden.append(&other.hidden);
        self.picture_area += other.picture_area;
        self.has_unsized_picture |= other.has_unsized_picture;
    }

    pub fn finish(mut self) -> Extracted {
        self.end_paragraph();
        // Those of unknown size may be icons, so together they count as one.
        let area = self.picture_area + if self.has_unsized_picture { LARGE_PICTURE } else { 0.0 };
        let gap = self.gap.or_else(|| mostly_pictures(area, &self.text));
        self.hidden.add_to(Extracted { text: self.text, gap, pages: self.pages, ..Extracted::default() })
    }
}
