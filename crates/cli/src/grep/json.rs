//! `grep --json`: one object for each selected line.

use igla_files::lines::{LineRef, Printer};
use igla_files::{Out, Pages};

use crate::args::Origins;
use crate::json::{push_json, push_key, push_number, push_number_field, push_text_field};

pub(super) struct Json<'a> {
    pub path: &'a [u8],
    pub origins: &'a Origins,
    pub pages: Option<&'a Pages>,
    pub crlf: bool,
}

impl Printer<u8> for Json<'_> {
    fn line(&mut self, out: &mut Out<'_, u8>, line: &LineRef<'_>) {
        let (buffer, text) = (&mut *out.buffer, &line.text[..line.text.len() - 1]);
        buffer.extend_from_slice(b"{\"path\":");
        push_json(buffer, self.path);
        if let Some(page) = self.pages.and_then(|pages| pages.at(line.offset(0), false)) {
            push_number_field(buffer, "page", page as u64);
        }
        push_number_field(buffer, "line", line.number);
        push_text_field(buffer, "text", text.strip_suffix(b"\r").filter(|_| self.crlf).unwrap_or(text));
        push_key(buffer, "matches");
        buffer.push(b'[');
        for (index, found) in line.matches().enumerate() {
            out.spill();
            let buffer = &mut *out.buffer;
            buffer.extend_from_slice(&b",{\"pattern\":"[usize::from(index == 0)..]);
            push_number(buffer, self.origins.of(found.pattern()) as u64);
            push_number_field(buffer, "start", line.offset(found.start()));
            push_number_field(buffer, "end", line.offset(found.end()));
            buffer.push(b'}');
        }
        out.write(b"]}\n");
    }
}
