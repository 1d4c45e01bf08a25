//! The colours of `--color`, as `GREP_COLORS` sets them.

use std::env;

/// One colour: the escape sequences that turn it on and off, both empty for none.
#[derive(Clone, Default)]
pub(super) struct Color {
    pub(super) on: Vec<u8>,
    pub(super) off: Vec<u8>,
}

impl Color {
    fn new(code: &str, erase: bool) -> Self {
        let sequence = |code: &str| format!("\x1b[{code}m{}", if erase { "\x1b[K" } else { "" }).into_bytes();
        if code.is_empty() { Self::default() } else { Self { on: sequence(code), off: sequence("") } }
    }

    pub(super) fn is_none(&self) -> bool {
        self.on.is_empty()
    }

    #[inline]
    pub(super) fn paint(&self, out: &mut Vec<u8>, text: &[u8]) {
        if self.is_none() {
            out.extend_from_slice(text);
        } else {
            [&self.on[..], text, &self.off].iter().for_each(|part| out.extend_from_slice(part));
        }
    }
}

/// The colours of a line and of the matches in it.
#[derive(Default)]
pub(super) struct LineColors {
    pub(super) line: Color,
    pub(super) matched: Color,
}

/// The default is no colour at all.
#[derive(Default)]
pub(super) struct Colors {
    pub(super) selected: LineColors,
    pub(super) context: LineColors,
    pub(super) name: Color,
    pub(super) number: Color,
    pub(super) offset: Color,
    pub(super) separator: Color,
}

impl Colors {
    pub(super) fn from_environment(invert: bool) -> Self {
        let is_code = |code: &str| code.bytes().all(|byte| byte.is_ascii_digit() || byte == b';');
        let older = env::var("GREP_COLOR").ok().filter(|code| !code.is_empty() && is_code(code));
        let matched = older.as_deref().unwrap_or("01;31");
        let settings = env::var("GREP_COLORS").unwrap_or_default();
        // A malformed setting ends the list.
        let settings: Vec<(&str, Option<&str>)> = settings
            .split(':')
            .map(|setting| setting.split_once('=').map_or((setting, None), |(key, code)| (key, Some(code))))
            .take_while(|&(key, code)| code.is_none_or(|code| !key.is_empty() && is_code(code)))
            .collect();
        let has = |flag| settings.iter().any(|&(key, _)| key == flag);
        let color = |keys: &[&str], default| {
            let set = settings.iter().rev().find_map(|(key, code)| code.filter(|_| keys.contains(key)));
            Color::new(set.unwrap_or(default), !has("ne"))
        };
        let (selected, context) = if invert && has("rv") { ("cx", "sl") } else { ("sl", "cx") };
        Self {
            selected: LineColors { line: color(&[selected], ""), matched: color(&["ms", "mt"], matched) },
            context: LineColors { line: color(&[context], ""), matched: color(&["mc", "mt"], matched) },
            name: color(&["fn"], "35"),
            number: color(&["ln"], "32"),
            offset: color(&["bn"], "32"),
            separator: color(&["se"], "36"),
        }
    }
}
