//! How counts, times and ratios are written.

/// `1,234,567`.
pub fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

/// Three significant digits and a unit.
pub fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (size, unit) = units.into_iter().find(|unit| seconds >= unit.0 * 0.9995).unwrap_or((1e-9, "ns"));
    let value = seconds / size;
    format!("{value:.0$} {unit}", usize::from(value < 99.95) + usize::from(value < 9.995))
}

/// A ratio, as `×2.5`.
pub fn times(ratio: f64) -> String {
    format!("×{ratio:.0$}", usize::from(ratio < 99.95) + usize::from(ratio < 0.995))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_keep_three_digits_across_units() {
        let shown = [4.2e-9, 0.99949e-6, 0.99951e-6, 12.34e-3, 0.09996, 75.0].map(duration);
        assert_eq!(shown, ["4.20 ns", "999 ns", "1.00 µs", "12.3 ms", "100 ms", "75.0 s"]);
    }
}
