//! What a page says that its glyphs mean, where the font cannot: the `ActualText` of marked content (ISO 32000-1,
//! 14.9.4). Browsers and office programs write it for ligatures, soft hyphens, and scripts that reorder letters.

use std::collections::VecDeque;
use std::ops::Range;

use pdf_extract::{Dictionary, decode_text_string};

/// The text that stands for some of a page's strings, which are numbered as they are drawn.
struct Span {
    strings: Range<usize>,
    text: String,
}

/// Follows a page's marked content.
#[derive(Default)]
pub(super) struct Recorder {
    spans: VecDeque<Span>,
    strings: usize,
    depth: usize,
    /// The outermost open mark that has a text: its depth, its first string, and the text.
    open: Option<(usize, usize, String)>,
}

impl Recorder {
    pub(super) fn draw_strings(&mut self, count: usize) {
        self.strings += count;
    }

    pub(super) fn begin_mark(&mut self, properties: Option<&Dictionary>) {
        self.depth += 1;
        if self.open.is_none() {
            let text = properties.and_then(|all| decode_text_string(all.get(b"ActualText").ok()?).ok());
            self.open = text.filter(|text| !text.is_empty()).map(|text| (self.depth, self.strings, text));
        }
    }

    pub(super) fn end_mark(&mut self) {
        if let Some((_, first, text)) = self.open.take_if(|(depth, ..)| *depth == self.depth) {
            self.spans.push_back(Span { strings: first..self.strings, text });
        }
        self.depth = self.depth.saturating_sub(1);
    }

    pub(super) fn finish(self) -> Spellings {
        Spellings { spans: self.spans, string: 0 }
    }
}

/// Hands out a page's texts while its strings are drawn.
#[derive(Default)]
pub(super) struct Spellings {
    spans: VecDeque<Span>,
    string: usize,
}

impl Spellings {
    /// The text for the next glyph, unless its font decides. A span's first glyph gets all of it, the others none.
    pub(super) fn next_glyph(&mut self) -> Option<String> {
        while self.spans.front()?.strings.end <= self.string {
            self.spans.pop_front();
        }
        let span = self.spans.front_mut().filter(|span| span.strings.start <= self.string)?;
        Some(std::mem::take(&mut span.text))
    }

    pub(super) fn end_string(&mut self) {
        self.string += 1;
    }
}
