//! Tables by symbol.

use serde_json::{Map, Value};

use crate::explain::letter::{Letter, glyph, plain, separator};
use crate::explain::record::{Grid, Role};
use crate::explain::story::Story;

/// The entries of a table by symbol: the pattern's distinct symbols in order, then one for all others.
pub struct Alphabet(pub Vec<Letter>);

impl Alphabet {
    pub fn of(pattern: &[Letter]) -> Self {
        let mut symbols = pattern.to_vec();
        symbols.sort_unstable();
        symbols.dedup();
        symbols.push(separator(&symbols));
        Self(symbols)
    }

    pub fn other(&self) -> usize {
        self.0.len() - 1
    }

    pub fn place(&self, symbol: Letter) -> usize {
        self.0[..self.other()].binary_search(&symbol).unwrap_or(self.other())
    }

    /// Each entry's label, and a symbol that belongs to it.
    pub fn entries(&self, story: &Story) -> impl Iterator<Item = (String, Letter)> + use<'_> {
        let labels = self.0[..self.other()].iter().copied().map(glyph).chain([story.word("label.other")]);
        labels.zip(self.0.iter().copied())
    }

    /// A grid with the symbols in row 0 and their values in row 1.
    pub fn grid<V: ToString>(
        &self,
        story: &Story,
        title: String,
        label: &str,
        value: impl Fn(Letter) -> V,
    ) -> Grid {
        let grid = Grid::new(title).row(
            Role::Heading,
            &story.word("label.symbol"),
            self.entries(story).map(|entry| entry.0),
        );
        grid.values(label, self.0.iter().copied().map(value))
    }

    /// A JSON object by symbol; the key `other` stands for all that are not in the pattern.
    pub fn json<V: Into<Value>>(&self, value: impl Fn(Letter) -> V) -> Map<String, Value> {
        let key = |symbol: Letter| {
            if self.place(symbol) == self.other() { "other".into() } else { plain(&[symbol]) }
        };
        self.0.iter().map(|&symbol| (key(symbol), value(symbol).into())).collect()
    }
}
