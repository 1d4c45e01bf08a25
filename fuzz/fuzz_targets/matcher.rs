//! Many patterns under every rule and option: slices, ranges, streams, replacing and masking.

#![no_main]

use arbitrary::Arbitrary;
use igla::forced::Forced;
use igla::{Matcher, Rule, StreamMatch};
use igla_fuzz::oracle::{self, Found, Options};
use igla_fuzz::text::{Alphabet, Pattern, Step, chunks, pick, text};
use igla_fuzz::{found, options};

/// The sizes of list, and the lengths of pattern, at which the planner is likely to change engines.
const CROWDS: [usize; 8] = [0, 0, 0, 5, 20, 70, 200, 1000];
const LENGTHS: [u16; 8] = [1, 2, 3, 5, 8, 16, 33, 100];

#[derive(Arbitrary, Debug)]
struct Case<'a> {
    /// A method, if any, and the size of a block.
    forced: Option<(u8, Option<u8>)>,
    alphabet: Alphabet,
    rule: u8,
    /// The first four options, and perhaps the others.
    flags: (u8, Option<u8>),
    word_chars: Option<u8>,
    ngrams: Option<u8>,
    within_lines: bool,
    longest_gap: Option<u8>,
    crowd: Crowd,
    chunk_sizes: [u8; 3],
    further: Further,
    allowed: Option<[Pattern<'a>; 2]>,
    text: Vec<Step<'a>>,
    patterns: Vec<Pattern<'a>>,
}

/// What to check besides whole slices.
#[derive(Arbitrary, Debug)]
enum Further {
    Ranges([u16; 2]),
    Streams,
    Rewrites,
}

/// More patterns than a fuzzed input could spell: pieces of the text, most of them with a fault.
#[derive(Arbitrary, Debug)]
struct Crowd {
    size: u8,
    shortest: u8,
    spread: u8,
    seed: u8,
}

impl Crowd {
    fn patterns(&self) -> impl Iterator<Item = Pattern<'_>> {
        let mut random = fastrand::Rng::with_seed(self.seed.into());
        (0..pick(&CROWDS, self.size)).map(move |_| Pattern::Cut {
            start: random.u16(..),
            length: pick(&LENGTHS, self.shortest) + random.u16(..pick(&LENGTHS, self.spread)),
            fault: (random.u8(..4) > 0).then(|| (random.u16(..), random.u8(..))),
        })
    }
}

/// A case as the engine and the oracle see it.
struct Search<'a> {
    matcher: Matcher,
    patterns: &'a [Vec<u8>],
    options: Options<'a>,
    text: &'a [u8],
    chunks: Vec<&'a [u8]>,
    wanted: Vec<Found>,
}

impl Search<'_> {
    fn slices(&self) {
        let Self { matcher, text, wanted, .. } = self;
        assert_eq!(&found(matcher.find_iter(text)), wanted, "{}", matcher.plan());
        assert_eq!(found(matcher.find(text)).first(), wanted.first());
        assert_eq!((matcher.count(text), matcher.is_match(text)), (wanted.len(), !wanted.is_empty()));
        let lines: Vec<_> = matcher.find_lines(text, b'\n').collect();
        assert_eq!(lines, oracle::lines(self.patterns, text, b'\n', self.options));
    }

    fn ranges(&self, places: [u16; 2]) {
        let Self { matcher, text, .. } = self;
        let [a, b] = places.map(|place| usize::from(place) % (text.len() + 1));
        let starts = a.min(b)..a.max(b);
        let all = oracle::matches(self.patterns, text, Options { rule: oracle::Rule::All, ..self.options });
        let inside: Vec<Found> = all.into_iter().filter(|found| starts.contains(&found.1)).collect();
        let wanted = oracle::choose(&inside, self.options.rule);
        assert_eq!(found(matcher.find_iter_in(text, starts.clone())), wanted);

        let pieces = matcher.split(text, 1 + a % 8).into_iter();
        assert_eq!(found(pieces.flat_map(|starts| matcher.find_iter_in(text, starts))), self.wanted);

        let settled = 0..matcher.settled_in(&text[..b]);
        assert!(matcher.find_iter_in(&text[..b], settled.clone()).eq(matcher.find_iter_in(text, settled)));

        let from = matcher.context_start(text, starts.start).unwrap_or(0);
        let window = &text[from..text.len().min(starts.end + matcher.context_len())];
        let seen = found(matcher.find_iter_in(window, starts.start - from..starts.end - from));
        assert_eq!(
            Vec::from_iter(seen.iter().map(|&(id, start, end)| (id, start + from, end + from))),
            wanted
        );

        if self.options.rule == oracle::Rule::All {
            let mut matches = matcher.find_iter_in(text, 0..starts.end);
            matches.skip_to(starts.start);
            assert_eq!(found(matches), wanted);
        }
        for whole in [&text[starts]].into_iter().chain(self.patterns.last().map(Vec::as_slice)) {
            assert_eq!(matcher.lookup(whole), oracle::lookup(self.patterns, whole, self.options));
        }
    }

    fn streams(&self) {
        let plain = |m: StreamMatch| (m.pattern(), m.start() as usize, m.end() as usize);
        let (mut stream, mut seen) = (self.matcher.stream(), Vec::new());
        for chunk in &self.chunks {
            stream.push(chunk, |m| seen.push(plain(m)));
            let next = self.wanted.get(seen.len());
            assert!(next.is_none_or(|next| next.1 as u64 >= stream.settled()), "settled too early");
        }
        stream.finish(|m| seen.push(plain(m)));
        assert_eq!(seen, self.wanted);
        let read: Vec<Found> = self.matcher.find_in_reader(self.text).map(|m| plain(m.unwrap())).collect();
        assert_eq!(read, self.wanted);
    }

    fn rewrites(&self) {
        let Self { matcher, patterns, text, options, .. } = self;
        let streamed = |mut stream: igla::ReplaceStream| {
            let mut out = Vec::new();
            self.chunks.iter().for_each(|chunk| stream.push(chunk, &mut out).unwrap());
            stream.finish(&mut out).unwrap();
            out
        };
        // Empty values, values that name their pattern, and values that would match if searched again.
        let value =
            |id: usize| [Vec::new(), format!("<{id}>").into(), patterns[0].clone()][(id + 1) % 3].clone();
        let values: Vec<Vec<u8>> = (0..patterns.len()).map(value).collect();
        let replaced = oracle::replace(patterns, &values, text, *options);
        assert_eq!(matcher.replace(text, &values).unwrap(), replaced);
        assert_eq!(streamed(matcher.replace_stream(&values).unwrap()), replaced);

        let masked = oracle::mask(patterns, b"[x]", text, *options);
        assert_eq!(matcher.mask(text, b"[x]"), masked);
        assert_eq!(streamed(matcher.mask_stream(b"[x]")), masked);
    }
}

libfuzzer_sys::fuzz_target!(|case: Case| {
    // The oracle takes text times patterns, and folds slowly.
    let rule = pick(&[Rule::All, Rule::Longest, Rule::First], case.rule);
    let flags = case.flags.0 & 15 | case.flags.1.unwrap_or(0) << 4;
    let options = Options {
        word_chars: case.word_chars.map(|code| pick(&[".", "-'", "≠Ⓐ\u{ad}…"], code)),
        line_terminator: case.within_lines.then_some(b'\n'),
        longest_gap: case.longest_gap.map(|bytes| 4 + usize::from(bytes)),
        ..options(rule, flags)
    };
    let options = case.ngrams.map_or(options, |words| Options {
        ngrams: Some(pick(&[1, 2, 3, 5, 13], words)),
        word_chars: None,
        domains: false,
        ..options
    });
    let folds = flags & !2 != 0 || case.ngrams.is_some();
    let limit = if folds || pick(&CROWDS, case.crowd.size) > 50 { 400 } else { 2500 };
    let mut room: isize = if folds { 1000 } else { 10_000 };
    let text = text(case.alphabet, &case.text, limit);
    let recipes = case.patterns.into_iter().chain(case.crowd.patterns());
    let made = recipes.map(|recipe| recipe.make(case.alphabet, &text));
    let made = made.filter(|made| !oracle::folded(made, options).is_empty());
    let fits = |pattern: &Vec<u8>| {
        room -= pattern.len() as isize;
        room >= 0
    };
    let patterns: Vec<Vec<u8>> = made.take_while(fits).collect();

    let allowed = case.allowed.into_iter().flatten().map(|recipe| recipe.make(case.alphabet, &text));
    let allowed = Vec::from_iter(allowed.filter(|made| !oracle::folded(made, options).is_empty()));
    let options = Options { allowed: &allowed, ..options };

    let forced = case.forced.map_or_else(Forced::default, |(method, block)| Forced {
        block: block.map(|size| usize::from(size) + 1),
        ..pick(&Forced::all(), method)
    });
    let search = Search {
        matcher: options.builder().force(forced).build(&patterns).unwrap(),
        patterns: &patterns,
        options,
        text: &text,
        chunks: chunks(&text, &case.chunk_sizes),
        wanted: oracle::matches(&patterns, &text, options),
    };
    search.slices();
    match case.further {
        Further::Ranges(places) => search.ranges(places),
        Further::Streams => search.streams(),
        Further::Rewrites => search.rewrites(),
    }
});
