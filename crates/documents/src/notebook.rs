//! The text of a Jupyter notebook: what was typed in its cells, without outputs and metadata.

use serde_json::Value;

use crate::{Error, Extracted};

pub(crate) fn extract(content: &[u8]) -> Result<Extracted, Error> {
    let json = encoding_rs::UTF_8.decode(content).0;
    let notebook: Value = serde_json::from_str(&without_odd_numbers(&json)).map_err(Error::unparsed)?;
    // Before version 4 the cells were in a worksheet, and code was called input.
    let cells = notebook["cells"].as_array().or(notebook["worksheets"][0]["cells"].as_array());
    let mut text = String::new();
    for cell in cells.ok_or_else(|| Error::damaged("it has no list of cells"))? {
        match cell.get("source").or(cell.get("input")) {
            Some(Value::String(source)) => text.push_str(source),
            Some(Value::Array(lines)) => text.extend(lines.iter().filter_map(Value::as_str)),
            _ => {}
        }
        text.truncate(text.trim_end().len());
        text.push_str("\n\n");
    }
    Ok(Extracted { text, ..Extracted::default() })
}

/// Python writes `NaN` and `Infinity`, which JSON does not have. They become zeros.
fn without_odd_numbers(json: &str) -> String {
    let (mut plain, mut rest) = (String::with_capacity(json.len()), json);
    while let Some((outside, after)) = rest.split_once('"') {
        let mut is_escaped = false;
        let mut ends = |c| {
            let is_end = c == '"' && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            is_end
        };
        let len = after.char_indices().find(|&(_, c)| ends(c)).map_or(after.len(), |(at, _)| at + 1);
        plain.extend([&outside.replace("NaN", "0").replace("Infinity", "0"), "\"", &after[..len]]);
        rest = &after[len..];
    }
    plain + &rest.replace("NaN", "0").replace("Infinity", "0")
}
