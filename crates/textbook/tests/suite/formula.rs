//! Works out the formulas of the pseudocode from what the page shows. A symbol counts as its code.

use std::collections::HashMap;

use serde_json::Value;

pub fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

pub fn index(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

/// The number in a cell or a variable, or else its letters as digits in base 256.
pub fn number(shown: &Value) -> i128 {
    let shown = shown.as_str().unwrap().trim_matches(['“', '”']);
    shown.parse().unwrap_or_else(|_| shown.bytes().fold(0, |code, byte| code << 8 | i128::from(byte)))
}

/// One step, with the tables as they are then.
pub struct Scope<'a> {
    data: &'a Value,
    grids: &'a Value,
    pub step: &'a Value,
    pub variables: HashMap<String, i128>,
}

fn eat(rest: &mut &str, token: &str) -> bool {
    rest.strip_prefix(token).map(|after| *rest = after).is_some()
}

impl<'a> Scope<'a> {
    pub fn new(data: &'a Value, grids: &'a Value, step: &'a Value) -> Self {
        let shown = items(&step["variables"]).iter();
        let variables = shown.map(|pair| (pair[0].as_str().unwrap().into(), number(&pair[1]))).collect();
        let mut scope = Self { data, grids, step, variables };
        for (size, string) in [("m", "P"), ("n", "T")] {
            scope.variables.insert(size.into(), scope.string(string).len() as i128);
        }
        scope
    }

    pub fn origin(&self) -> i128 {
        index(&self.data["origin"]) as i128
    }

    /// The pattern `P` or the text `T`.
    pub fn string(&self, name: &str) -> String {
        let symbols = if name == "P" {
            &self.data["patterns"][index(&self.step["pattern"])]
        } else {
            &self.data["text"]
        };
        items(symbols).iter().map(|symbol| symbol.as_str().unwrap()).collect()
    }

    /// `None` if the formula has words in it, or a variable that is not shown.
    pub fn value(&self, mut formula: &str) -> Option<i128> {
        self.sum(&mut formula).filter(|_| formula.is_empty())
    }

    pub fn truth(&self, condition: &str) -> Option<bool> {
        let relation = |part: &str| {
            let split = |sign| Some((sign, part.split_once(sign)?));
            let (sign, (left, right)) = [" = ", " < ", " > ", " ≤ ", " ≥ "].into_iter().find_map(split)?;
            let signs = match self.value(left)? - self.value(right)? {
                ..0 => "<≤",
                0 => "=≤≥",
                _ => ">≥",
            };
            Some(signs.contains(sign.trim()))
        };
        let known = Vec::from_iter(condition.split(" and ").filter_map(relation));
        (!known.is_empty()).then(|| !known.contains(&false))
    }

    fn sum(&self, rest: &mut &str) -> Option<i128> {
        let mut sum = self.product(rest)?;
        loop {
            sum = match [" + ", " − ", " mod ", "+", "−"]
                .into_iter()
                .find(|sign| eat(rest, sign))
                .map(str::trim)
            {
                Some("+") => sum + self.product(rest)?,
                Some("−") => sum - self.product(rest)?,
                Some(_) => sum.rem_euclid(self.product(rest)?),
                None => return Some(sum),
            };
        }
    }

    fn product(&self, rest: &mut &str) -> Option<i128> {
        let first = self.term(rest)?;
        Some(match ["·", " ÷ "].into_iter().find(|sign| eat(rest, sign)) {
            Some("·") => first * self.term(rest)?,
            Some(_) => first / self.term(rest)?,
            None => first,
        })
    }

    fn term(&self, rest: &mut &str) -> Option<i128> {
        for (open, close) in [("(", ")"), ("⌊", "⌋")] {
            if eat(rest, open) {
                return self.sum(rest).filter(|_| eat(rest, close));
            }
        }
        if eat(rest, "−") {
            return Some(-self.term(rest)?);
        }
        if eat(rest, "baseᵐ⁻¹") {
            return Some(self.value("base")?.pow(self.value("m − 1")? as u32));
        }
        for (words, string) in [("hash(P)", "P"), ("hash(first m symbols of T)", "T")] {
            if eat(rest, words) {
                let (base, string) = (self.value("base")?, self.string(string));
                let symbols = string.bytes().take(self.value("m")? as usize);
                return Some(symbols.fold(0, |hash, code| hash * base + i128::from(code)) % self.value("q")?);
            }
        }
        let name;
        (name, *rest) = rest.split_at(rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len()));
        if eat(rest, "[") {
            self.entry(name, self.sum(rest).filter(|_| eat(rest, "]"))?)
        } else if eat(rest, "(") {
            let first = self.sum(rest).filter(|_| eat(rest, ", "))?;
            self.call(name, first, self.sum(rest).filter(|_| eat(rest, ")"))?)
        } else {
            name.parse().ok().or(self.variables.get(name).copied())
        }
    }

    fn call(&self, name: &str, first: i128, second: i128) -> Option<i128> {
        match name {
            "min" => Some(first.min(second)),
            "max" => Some(first.max(second)),
            "δ" => self.entry(&char::from(second as u8).to_string(), first).or(self.entry("other", first)),
            "Occ" => {
                Some((self.origin()..second).filter(|&row| self.entry("BWT", row) == Some(first)).count()
                    as i128)
            }
            _ => None,
        }
    }

    /// An entry of a string, of a table's row under its heading, or of a list's column beside its label.
    fn entry(&self, name: &str, key: i128) -> Option<i128> {
        if name == "P" || name == "T" {
            let position = usize::try_from(key - self.origin()).ok()?;
            return self.string(name).as_bytes().get(position).copied().map(i128::from);
        }
        items(self.grids).iter().find_map(|grid| {
            let (heading, rows) = items(&grid["rows"]).split_first()?;
            let heading = items(&heading["cells"]);
            if let Some(column) = heading.iter().position(|cell| grid["is_list"] == true && cell == name) {
                return rows
                    .iter()
                    .find(|row| number(&row["label"]) == key)
                    .map(|row| number(&row["cells"][column]));
            }
            let row =
                rows.iter().rfind(|row| row["label"].as_str().unwrap().split(' ').next() == Some(name))?;
            let column = heading.iter().position(|cell| number(cell) == key || cell == "other")?;
            Some(number(&row["cells"][column]))
        })
    }
}
