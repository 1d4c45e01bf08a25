//! The colours of `--color`, as `GREP_COLORS` sets them.

use std::env;

use crate::output;

#[derive(Clone, Copy, clap::Args)]
#[command(about = None, long_about = None)]
pub struct ColorArg {
    /// Highlight matches, in the colours of GREP_COLORS
    #[arg(long, alias = "colour", value_name = "WHEN", ignore_case = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "auto")]
    color: Option<When>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum When {
    #[value(aliases = ["yes", "force"])]
    Always,
    #[value(aliases = ["no", "none"])]
    Never,
    #[value(aliases = ["tty", "if-tty"])]
    Auto,
}

impl ColorArg {
    /// The colours, if there are to be any. `invert` says that the selected lines are those without a match.
    pub fn colors(self, invert: bool) -> Option<Colors> {
        let capable = || {
            // A console of Windows has no TERM, and must be asked to read the sequences.
            let named = || env::var_os("TERM").is_some_and(|name| name != "dumb");
            output::is_terminal() && (anstyle_query::windows::enable_ansi_colors() == Some(true) || named())
        };
        let colored = self.color == Some(When::Always) || (self.color == Some(When::Auto) && capable());
        colored.then(|| Colors::from_environment(invert))
    }
}

/// One colour: the escape sequences that turn it on and off, both empty for none.
#[derive(Clone, Default)]
pub struct Color {
    pub on: Vec<u8>,
    pub off: Vec<u8>,
}

impl Color {
    fn new(code: &str, erase: bool) -> Self {
        let sequence = |code: &str| format!("\x1b[{code}m{}", if erase { "\x1b[K" } else { "" }).into_bytes();
        if code.is_empty() { Self::default() } else { Self { on: sequence(code), off: sequence("") } }
    }

    pub fn is_none(&self) -> bool {
        self.on.is_empty()
    }

    /// Paints what `push` appends.
    #[inline(always)]
    pub fn around(&self, out: &mut Vec<u8>, push: impl FnOnce(&mut Vec<u8>)) {
        if self.is_none() {
            return push(out);
        }
        out.extend_from_slice(&self.on);
        push(out);
        out.extend_from_slice(&self.off);
    }

    #[inline(always)]
    pub fn paint(&self, out: &mut Vec<u8>, text: &[u8]) {
        self.around(out, |out| out.extend_from_slice(text));
    }
}

/// The colours of a line and of the matches in it.
#[derive(Default)]
pub struct LineColors {
    pub line: Color,
    pub matched: Color,
}

/// The default is no colour at all.
#[derive(Default)]
pub struct Colors {
    pub selected: LineColors,
    pub context: LineColors,
    pub name: Color,
    pub number: Color,
    pub offset: Color,
    pub separator: Color,
}

impl Colors {
    fn from_environment(invert: bool) -> Self {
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
