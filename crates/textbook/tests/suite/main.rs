//! Every algorithm against brute force, every table against its definition.

mod costs;
#[cfg(feature = "explain")]
mod explain;
#[cfg(feature = "explain")]
mod formula;
mod oracle;
#[cfg(feature = "explain")]
mod pseudocode;
mod tables;

/// Every string over the first `letters` letters, from `shortest` to `longest` symbols long.
fn strings(letters: u8, shortest: u32, longest: u32) -> Vec<Vec<u8>> {
    let base = usize::from(letters);
    let spell =
        |len: u32, number: usize| (0..len).map(|i| b'a' + (number / base.pow(i) % base) as u8).collect();
    (shortest..=longest).flat_map(|len| (0..base.pow(len)).map(move |number| spell(len, number))).collect()
}

/// A string of up to `longest` symbols: random, or a short unit repeated with a few flaws.
fn random_string<S: Copy>(rng: &mut fastrand::Rng, alphabet: &[S], longest: usize) -> Vec<S> {
    let len = rng.usize(1..=longest);
    let unit = if rng.bool() { len } else { rng.usize(1..=5) };
    let unit: Vec<S> = (0..unit).map(|_| alphabet[rng.usize(..alphabet.len())]).collect();
    let mut string: Vec<S> = unit.into_iter().cycle().take(len).collect();
    for _ in 0..rng.usize(..3) {
        string[rng.usize(..len)] = alphabet[rng.usize(..alphabet.len())];
    }
    string
}
