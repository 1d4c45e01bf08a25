//! `grep --json`: one object for each selected line.

use igla_files::lines::{Line, Printer};
use igla_files::lists::Origins;
use igla_files::scan::Out;

use crate::json::{push_json, push_key, push_number, push_number_field, push_text_field};

pub(super) struct Json<'a> {
    pub path: &'a [u8],
    pub origins: &'a Origins,
    pub crlf: bool,
}

impl Printer for Json<'_> {
    fn line(&mut self, out: &mut Out<'_>, line: &Line<'_>) {
        let (buffer, text) = (&mut *out.buffer, &line.text[..line.text.len() - 1]);
        buffer.extend_from_slice(b"{\"path\":");
        push_json(buffer, self.path);
        push_number_field(buffer, "line", line.number);
        push_text_field(buffer, "text", text.strip_suffix(b"\r").filter(|_| self.crlf).unwrap_or(text));
        push_key(buffer, "matches");
        buffer.push(b'[');
        for (index, hit) in line.matches().enumerate() {
            buffer.extend_from_slice(&b",{\"pattern\":"[usize::from(index == 0)..]);
            push_number(buffer, self.origins.of(hit.pattern) as u64);
            push_number_field(buffer, "start", line.offset(hit.start));
            push_number_field(buffer, "end", line.offset(hit.end));
            buffer.push(b'}');
        }
        out.write(b"]}\n");
    }
}
