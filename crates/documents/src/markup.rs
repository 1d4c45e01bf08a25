//! Values as HTML, RTF and office files write them.

/// A length of CSS or OpenDocument, in points. `em` is what `1em` and `100%` stand for.
pub(crate) fn points(length: &str, em: f32) -> Option<f32> {
    let length = length.trim();
    let number = length.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '%');
    let unit = match &*length[number.len()..].to_ascii_lowercase() {
        "pt" => 1.0,
        "px" | "" => 0.75,
        "pc" | "rem" => 12.0,
        "in" => 72.0,
        "cm" => 72.0 / 2.54,
        "mm" => 7.2 / 2.54,
        "em" => em,
        "%" => em / 100.0,
        _ => return None,
    };
    number.parse::<f32>().ok().map(|number| number * unit).filter(|points| *points >= 0.0)
}

/// Whether `name` is one of `names`, which are parted by spaces.
pub(crate) fn is_among(name: &str, names: &str) -> bool {
    names.split(' ').any(|known| known == name)
}
