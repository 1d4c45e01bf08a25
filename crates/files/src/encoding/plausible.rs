//! Which encodings a sample can be in.
//!
//! A detector names one encoding, and never says how close the others came. So each candidate's reading of the sample
//! gets a cost here: about the natural logarithm of how unlikely it is as text in any one language.

use std::borrow::Cow;
use std::sync::LazyLock;

use encoding_rs::*;
use igla::Matcher;

use super::costs::{self, is_east_asian, is_of_a_language};
use super::kind::Kind;
use super::languages::{self, Costs};
use super::{Encoding, is_utf8};

/// A reading stays plausible while it costs less than this beyond the best one.
const MARGIN: f32 = 11.0;
/// The same where the choice decides what is written. `bench/guesses.py` finds no wrong write with it.
const WRITING_MARGIN: f32 = 16.0;
/// What is taken off for each character of a pattern that the reading holds, and for how many at most.
const PER_MATCHED: f32 = 3.5;
const MOST_MATCHED: f32 = 8.0;

/// Each with what it costs for being rare.
const CANDIDATES: [(Encoding, f32); 29] = {
    const fn web(encoding: &'static encoding_rs::Encoding, cost: f32) -> (Encoding, f32) {
        (Encoding::web(encoding), cost)
    }
    [
        web(WINDOWS_1252, 0.0),
        web(WINDOWS_1250, 1.0),
        web(WINDOWS_1251, 1.0),
        web(GBK, 1.0),
        web(SHIFT_JIS, 1.0),
        web(EUC_KR, 1.5),
        web(BIG5, 1.5),
        web(ISO_8859_2, 2.0),
        web(WINDOWS_1254, 2.0),
        web(WINDOWS_1256, 2.0),
        web(EUC_JP, 2.5),
        web(WINDOWS_1253, 2.5),
        web(WINDOWS_1255, 2.5),
        web(WINDOWS_1257, 2.5),
        web(WINDOWS_874, 2.5),
        web(KOI8_U, 2.5),
        web(ISO_8859_7, 3.0),
        web(ISO_8859_15, 3.0),
        web(IBM866, 3.0),
        web(MACINTOSH, 3.5),
        (Encoding(Kind::Dos(1)), 3.5),
        (Encoding(Kind::Dos(2)), 3.5),
        web(WINDOWS_1258, 4.0),
        web(ISO_8859_5, 4.0),
        web(ISO_8859_13, 6.0),
        web(ISO_8859_8, 4.5),
        web(ISO_8859_6, 7.0),
        web(ISO_8859_4, 12.0),
        web(UTF_8, 0.0),
    ]
};

/// What a guess is made for.
#[derive(Clone, Default)]
pub(crate) struct Purpose {
    /// The patterns, which people expect to find.
    pub sought: Option<Matcher>,
    /// Whether it decides what is written, so that less likely readings must be heeded too.
    pub is_for_writing: bool,
}

/// What is known of the upper half of a code page.
struct Page {
    /// For each byte, the least that it costs in any place, and what it costs in each language.
    bytes: Vec<(f32, &'static Costs)>,
    languages: Costs,
}

/// For each candidate that has a byte for each character.
static PAGES: LazyLock<[Option<Page>; CANDIDATES.len()]> = LazyLock::new(|| {
    CANDIDATES.map(|(encoding, _)| {
        let all = encoding
            .is_single_byte()
            .then(|| Vec::from_iter(encoding.decode(&Vec::from_iter(128..=255)).chars()))?;
        let byte =
            |&c| (costs::least(c), if is_of_a_language(c) { languages::of_letter(c) } else { &[0.0; _] });
        Some(Page { bytes: all.iter().map(byte).collect(), languages: languages::of_repertoire(&all) })
    })
});

fn least(costs: Costs) -> f32 {
    costs.into_iter().fold(f32::INFINITY, f32::min)
}

/// The plausible encodings of `sample`, the likeliest first. `detect` gives a detector's choice. UTF-8 is a candidate only if
/// it `may_be_utf8`.
pub(super) fn rank(
    sample: &[u8],
    detect: impl FnOnce() -> Encoding,
    may_be_utf8: bool,
    purpose: &Purpose,
) -> Vec<Encoding> {
    let (words, mut counts, mut wide, mut is_trail) = (languages::of_words(sample), [0_u32; 256], 0, false);
    for &byte in sample {
        counts[usize::from(byte)] += 1;
        is_trail = !is_trail && !byte.is_ascii();
        wide += u32::from(is_trail);
    }
    let counts =
        Vec::from_iter(counts[128..].iter().map(|&count| count as f32).enumerate().filter(|it| it.1 > 0.0));
    // The detector knows which letters follow which, and that is worth more the more there are.
    let vote = 2.0 + 0.1 * counts.iter().map(|(_, count)| count).sum::<f32>();
    let margin = if purpose.is_for_writing { WRITING_MARGIN } else { MARGIN };

    // The counts of the bytes give each candidate a lower bound. Most are ruled out by that, and are never read.
    let bounded = CANDIDATES.iter().zip(&*PAGES).map(|(&(encoding, rarity), page)| {
        let (mut by_language, mut in_place) = (words, 0.0);
        let Some(page) = page else {
            let in_place = if encoding == Encoding::UTF_8 { 0.0 } else { costs::LEAST_WIDE * wide as f32 };
            return (rarity + least(words) + in_place, encoding, rarity, None);
        };
        languages::add(&mut by_language, &page.languages, 1.0);
        for &(byte, count) in &counts {
            in_place += count * page.bytes[byte].0;
            languages::add(&mut by_language, page.bytes[byte].1, count);
        }
        (rarity + least(by_language) + in_place, encoding, rarity, Some(least(by_language)))
    });
    let mut bounded = Vec::from_iter(bounded.filter(|it| may_be_utf8 || it.1 != Encoding::UTF_8));
    bounded.sort_by(|a, b| a.0.total_cmp(&b.0));
    let most_gain = purpose.sought.as_ref().map_or(0.0, |_| PER_MATCHED * MOST_MATCHED);
    let (mut readings, mut limit) = (Vec::<(f32, Encoding, Cow<'_, str>)>::new(), f32::INFINITY);
    for (bound, encoding, rarity, language) in bounded {
        if bound - most_gain >= limit {
            break;
        }
        let text = encoding.decode(sample);
        let language = language.unwrap_or_else(|| cost_of_language(&text, words));
        let gain = purpose.sought.as_ref().map_or(0.0, |matcher| gain_of_matches(matcher, &text));
        let cost = rarity + language + cost_in_place(&text, encoding) - gain;
        limit = limit.min(cost + margin + vote);
        readings.push((cost, encoding, text));
    }
    readings.retain(|(cost, ..)| *cost < limit);
    // The detector is slow, and is asked only if its vote can make a difference.
    if readings.iter().any(|(.., text)| *text != readings[0].2) {
        let agrees = detect().decode(sample);
        readings.iter_mut().filter(|(.., text)| *text == agrees).for_each(|(cost, ..)| *cost -= vote);
    }
    let place = |encoding| CANDIDATES.iter().position(|it| it.0 == encoding);
    readings.sort_by(|a, b| a.0.total_cmp(&b.0).then_with(|| place(a.1).cmp(&place(b.1))));
    readings.iter().take_while(|(cost, ..)| *cost < readings[0].0 + margin).map(|it| it.1).collect()
}

/// The East Asian encoding that a short, whole text is likelier to be in than in UTF-8, though it is valid as that. Two bytes of
/// those are now and then a rare letter of UTF-8.
pub(super) fn rival_of_utf8(sample: &[u8]) -> Option<Encoding> {
    const MOST_BYTES: usize = 16;
    let is_wide = |byte: &&u8| !byte.is_ascii();
    if sample.iter().filter(is_wide).nth(MOST_BYTES).is_some()
        || sample.iter().any(|&byte| byte >= 0xe0)
        || !is_utf8(sample)
    {
        return None;
    }
    let (text, words) = (str::from_utf8(sample).ok()?, languages::of_words(b""));
    let own = || text.chars().filter(|c| !c.is_ascii());
    // No language of Armenia or the Maldives is among ours, and one sign alone says nothing.
    let is_of = |block: &std::ops::RangeInclusive<char>| own().all(|c| block.contains(&c));
    let is_apart = |pair: &[u8]| pair.is_ascii() || !pair.iter().any(u8::is_ascii_alphanumeric);
    if own().count() < 2
        || ['\u{530}'..='\u{58f}', '\u{700}'..='\u{7ff}'].iter().any(is_of)
        || !sample.windows(2).all(is_apart)
        || !text.split(|c: char| c.is_ascii()).any(|word| word.len() > 2)
    {
        return None;
    }
    let cost = cost_of_language(text, words) + cost_in_place(text, Encoding::UTF_8);
    let is_foreign = own().any(|c| least(*languages::of_letter(c)) >= costs::FOREIGN);
    let is_rival = |&encoding: &Encoding| {
        let other = encoding.decode(sample);
        other.chars().all(|c| c.is_ascii() || costs::is_common(c, encoding))
            && cost_in_place(&other, encoding) < cost + if is_foreign { 2.0 } else { -2.0 }
    };
    [GBK, EUC_KR, BIG5, EUC_JP].map(Encoding::web).into_iter().find(is_rival)
}

/// The longer a match, the less it is chance; the more patterns and text there are, the more.
fn gain_of_matches(matcher: &Matcher, text: &str) -> f32 {
    let matched =
        matcher.find_iter(text.as_bytes()).take(text.len()).filter_map(|found| text.get(found.range()));
    let weight = |c: char| if is_east_asian(c) { 2.0 } else { 1.0 };
    let longest = matched
        .filter(|word| !word.is_ascii())
        .map(|word| word.chars().map(weight).sum())
        .fold(0.0, f32::max);
    let chances = (matcher.pattern_count() as f32 * text.len() as f32).max(1.0);
    (PER_MATCHED * longest.min(MOST_MATCHED) - chances.ln()).max(0.0)
}

/// The cost of a text's letters in the language that suits them best. `costs` has what each costs to begin with.
fn cost_of_language(text: &str, mut costs: Costs) -> f32 {
    let letters = text.chars().filter(|&c| !c.is_ascii() && is_of_a_language(c));
    letters.for_each(|c| languages::add(&mut costs, languages::of_letter(c), 1.0));
    least(costs)
}

fn cost_in_place(text: &str, encoding: Encoding) -> f32 {
    let starts = text.bytes().enumerate().filter(|&(_, byte)| byte >= 0xc0);
    let cost = |(at, _)| {
        let (mut before, mut from) = (text[..at].chars().rev(), text[at..].chars());
        let [before, earlier, c, after] =
            [before.next(), before.next(), from.next(), from.next()].map(|c| c.unwrap_or('\n'));
        costs::in_place([earlier, before, c, after], encoding)
    };
    starts.map(cost).sum()
}
