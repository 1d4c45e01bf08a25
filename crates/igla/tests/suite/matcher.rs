//! Lists of patterns: every rule and option, whole and in chunks, found and replaced.

use fastrand::Rng;
use igla::forced::Forced;
use igla::{Match, Matcher, ReplaceStream, StreamMatch};

use super::oracle::{self, Found, Options};
use super::{guard, texts};

/// The 48 combinations, by number.
fn options(number: usize) -> Options<'static> {
    let flag = |bit: usize| (number / 3) >> bit & 1 == 1;
    let rule = [oracle::Rule::All, oracle::Rule::Longest, oracle::Rule::First][number % 3];
    Options {
        rule,
        whole_words: flag(0),
        ignore_case: flag(1),
        normalize: flag(2),
        ignore_accents: flag(3),
        ..Options::default()
    }
}

/// The same, and in half of all cases some of the further options.
fn any_options(rng: &mut Rng, number: usize) -> Options<'static> {
    if rng.bool() {
        return options(number);
    }
    let mut some = |one_in| rng.usize(..one_in) == 0;
    let options = Options {
        normalize: some(6),
        ignore_accents: some(6),
        word_chars: some(3).then_some(if some(2) { "." } else { "-’≠Ⓐ\u{AD}" }),
        domains: some(6),
        unspaced: some(3),
        any_space: some(2),
        ignore_typography: some(3),
        line_terminator: some(4).then_some(b'\n'),
        longest_gap: some(2).then_some(if some(2) { 5 } else { 40 }),
        ..options(number)
    };
    match rng.usize(..3) {
        0 => Options { ngrams: Some(rng.usize(1..5)), word_chars: None, domains: false, ..options },
        _ => options,
    }
}

fn build(patterns: &[Vec<u8>], options: Options, forced: Forced) -> Matcher {
    options.builder().force(forced).build(patterns).unwrap()
}

fn listed(matches: impl Iterator<Item = Match>) -> Vec<Found> {
    matches.map(|found| (found.pattern(), found.start(), found.end())).collect()
}

fn streamed<'a>(matcher: &Matcher, chunks: impl Iterator<Item = &'a [u8]>) -> Vec<Found> {
    let (mut stream, mut all) = (matcher.stream(), Vec::new());
    let mut note = |settled: u64, found: StreamMatch| {
        assert!(found.start() >= settled);
        all.push((found.pattern(), found.start() as usize, found.end() as usize));
    };
    for chunk in chunks {
        let settled = stream.settled();
        stream.push(chunk, |found| note(settled, found));
    }
    let settled = stream.settled();
    stream.finish(|found| note(settled, found));
    all
}

fn spliced(mut stream: ReplaceStream, text: &[u8], size: usize) -> Vec<u8> {
    let mut out = Vec::new();
    text.chunks(size).for_each(|chunk| stream.push(chunk, &mut out).unwrap());
    stream.finish(&mut out).unwrap();
    out
}

fn describe(patterns: &[Vec<u8>], text: &[u8], matcher: &Matcher, options: Options) -> String {
    let patterns: Vec<_> =
        patterns.iter().take(20).map(|pattern| pattern.escape_ascii().to_string()).collect();
    let text = text[..text.len().min(999)].escape_ascii();
    format!("{patterns:?} in \"{text}\", {options:?}, {matcher:?}")
}

fn check(patterns: &[Vec<u8>], text: &[u8], options: Options, engines: &[Forced]) {
    let expected = oracle::matches(patterns, text, options);
    let lines = oracle::lines(patterns, text, b' ', options);
    for &forced in engines {
        let matcher = build(patterns, options, forced);
        let case = || format!("{}, {forced:?}", describe(patterns, text, &matcher, options));
        assert_eq!(listed(matcher.find_iter(text)), expected, "{}", case());
        assert_eq!(matcher.count(text), expected.len(), "{}", case());
        assert_eq!(matcher.is_match(text), !expected.is_empty(), "{}", case());
        assert!(matcher.find_lines(text, b' ').eq(lines.iter().cloned()), "{}", case());
    }
}

/// Allowed phrases, in a quarter of all cases.
fn some_phrases(rng: &mut Rng, text: &[u8], options: Options) -> Vec<Vec<u8>> {
    let count = if rng.usize(..4) == 0 { rng.usize(1..5) } else { 0 };
    texts::list(rng, text, count)
        .into_iter()
        .filter(|phrase| !oracle::folded(phrase, options).is_empty())
        .collect()
}

/// Calls `run` on seeded lists and texts, going through all options, alphabets and engines.
fn seeded(seed: u64, rounds: usize, mut run: impl FnMut(&mut Rng, &[Vec<u8>], &[u8], Options, &Matcher)) {
    let (mut rng, alphabets, engines) = (Rng::with_seed(seed), texts::alphabets(), Forced::all());
    for round in 0..rounds {
        let length = 1 << rng.usize(2..11);
        let text = texts::repetitive(&mut rng, &alphabets[round % alphabets.len()], length);
        let count = [1, 2, 3, 8, 30][rng.usize(..5)];
        let (mut patterns, options) =
            (texts::list(&mut rng, &text, count), any_options(&mut rng, round % 48));
        patterns.retain(|pattern| !oracle::folded(pattern, options).is_empty());
        let allowed = some_phrases(&mut rng, &text, options);
        let options = Options { allowed: &allowed, ..options };
        let block = [None, Some(1), Some(7), Some(100)][rng.usize(..4)];
        let engine = if rng.bool() { Forced::default() } else { engines[rng.usize(..engines.len())] };
        let forced = Forced { block, eager: rng.bool(), ..engine };
        run(&mut rng, &patterns, &text, options, &build(&patterns, options, forced));
    }
}

#[test]
fn all_short_texts_over_two_letters() {
    let (mut rng, short) = (Rng::with_seed(1), texts::all(1..=4).collect::<Vec<_>>());
    for forced in Forced::all() {
        for number in 0..3 {
            let patterns: Vec<_> =
                (0..rng.usize(1..7)).map(|_| rng.choice(&short).unwrap().clone()).collect();
            let matcher = build(&patterns, options(number), forced);
            for text in texts::all(0..=8) {
                assert_eq!(
                    listed(matcher.find_iter(&text)),
                    oracle::matches(&patterns, &text, options(number))
                );
            }
        }
    }
}

#[test]
fn occurrences_slide_over_every_edge_and_end_at_an_unreadable_page() {
    let patterns: Vec<Vec<u8>> = [1, 4, 9, 20, 50]
        .map(|length| (0..length).map(|i| b'a' + ((i * i + length) % 26) as u8).collect())
        .into_iter()
        .collect();
    for options in [options(0), options(3), options(6), Options { any_space: true, ..options(12) }] {
        let matchers: Vec<_> =
            Forced::all().into_iter().map(|forced| build(&patterns, options, forced)).collect();
        for before in (0..200).chain(1000..1030) {
            let text =
                [&vec![b'.'; before][..], &patterns[before % 5], b".", &patterns[before / 5 % 5]].concat();
            let expected = oracle::matches(&patterns, &text, options);
            guard::against_pages(&text, |text| {
                matchers.iter().for_each(|matcher| assert_eq!(listed(matcher.find_iter(text)), expected));
            });
        }
    }
}

#[test]
fn seeded_lists_on_every_engine() {
    let (mut rng, alphabets, engines) = (Rng::with_seed(2), texts::alphabets(), Forced::all());
    for round in 0..152 {
        let text = texts::repetitive(&mut rng, &alphabets[round % alphabets.len()], 700);
        let count = rng.usize(1..25);
        let (mut patterns, options) =
            (texts::list(&mut rng, &text, count), any_options(&mut rng, round % 12));
        patterns.retain(|pattern| !oracle::folded(pattern, options).is_empty());
        check(
            &patterns,
            &text,
            Options { allowed: &some_phrases(&mut rng, &text, options), ..options },
            &engines,
        );
    }
}

#[test]
fn seeded_large_lists_and_texts() {
    let (mut rng, alphabets) = (Rng::with_seed(3), texts::alphabets());
    for (round, (count, length)) in
        [(1, 300_000), (20, 100_000), (600, 20_000), (20_000, 1500)].repeat(4).into_iter().enumerate()
    {
        let alphabet = &alphabets[(round + 3) % alphabets.len()];
        let text = texts::repetitive(&mut rng, alphabet, length);
        let source = [&text[..], &texts::random(&mut rng, alphabet, 2 * count)].concat();
        check(&texts::list(&mut rng, &source, count), &text, options(round * 5 % 12), &Forced::backends());
    }
}

#[test]
fn every_rule_and_option() {
    seeded(4, 4000, |_, patterns, text, options, matcher| {
        let expected = oracle::matches(patterns, text, options);
        assert_eq!(
            listed(matcher.find_iter(text)),
            expected,
            "{}",
            describe(patterns, text, matcher, options)
        );
        assert_eq!(listed(matcher.find(text).into_iter()), expected[..expected.len().min(1)]);
        let counts = (0..patterns.len()).map(|id| expected.iter().filter(|found| found.0 == id).count());
        let counts =
            options.ngrams.map_or(counts.collect(), |_| oracle::tally_of_runs(patterns, text, options));
        assert_eq!(matcher.tally(text), counts);
    });
}

#[test]
fn streams_agree_at_every_split_and_chunk_size() {
    seeded(5, 1100, |rng, patterns, text, options, matcher| {
        let expected = oracle::matches(patterns, text, options);
        let case = || describe(patterns, text, matcher, options);
        for size in [1, rng.usize(2..10), rng.usize(10..300)] {
            assert_eq!(streamed(matcher, text.chunks(size)), expected, "chunks of {size}, {}", case());
        }
        for split in (0..=text.len()).filter(|_| text.len() < 50) {
            assert_eq!(
                streamed(matcher, [&text[..split], &text[split..]].into_iter()),
                expected,
                "{split}, {}",
                case()
            );
        }
    });
}

#[test]
fn a_range_needs_only_its_context() {
    seeded(6, 2000, |rng, patterns, text, options, matcher| {
        let from = rng.usize(..text.len());
        let to = rng.usize(from..=text.len());
        let mut all = oracle::matches(patterns, text, Options { rule: oracle::Rule::All, ..options });
        all.retain(|found| (from..to).contains(&found.1));
        let left =
            from.saturating_sub(matcher.context_len()).max(matcher.context_start(text, from).unwrap_or(0));
        let part = &text[left..text.len().min(to + matcher.context_len())];
        let mut found = listed(matcher.find_iter_in(part, from - left..to - left));
        found.iter_mut().for_each(|found| *found = (found.0, found.1 + left, found.2 + left));
        assert_eq!(
            found,
            oracle::choose(&all, options.rule),
            "{from}..{to}, {}",
            describe(patterns, text, matcher, options)
        );
    });
}

#[test]
fn the_ranges_of_a_split_text_add_up_to_the_whole() {
    seeded(13, 800, |rng, patterns, text, options, matcher| {
        let (most, case) = (rng.usize(1..20), || describe(patterns, text, matcher, options));
        let ranges = matcher.split(text, most);
        assert!(ranges.len() <= most && ranges.iter().flat_map(Clone::clone).eq(0..text.len()));
        let found = listed(ranges.iter().flat_map(|starts| matcher.find_iter_in(text, starts.clone())));
        assert_eq!(found, oracle::matches(patterns, text, options), "{ranges:?}, {}", case());
        let all = oracle::matches(patterns, text, Options { rule: oracle::Rule::All, ..options });
        for range in ranges {
            let is_crossed = |cut| all.iter().any(|found| found.1 < cut && cut < found.2);
            assert!((range.start + text.len().div_ceil(most)..range.end).all(is_crossed), "{}", case());
        }
    });
}

#[test]
fn a_match_at_a_place() {
    seeded(14, 500, |_, patterns, text, options, matcher| {
        let all = oracle::matches(patterns, text, Options { rule: oracle::Rule::All, ..options });
        let rule = if options.rule == oracle::Rule::First { options.rule } else { oracle::Rule::Longest };
        let expected =
            all.chunk_by(|a, b| a.1 == b.1).flat_map(|candidates| oracle::choose(candidates, rule));
        let found = listed((0..text.len() + 2).filter_map(|start| matcher.match_at(text, start)));
        assert_eq!(found, Vec::from_iter(expected), "{}", describe(patterns, text, matcher, options));
    });
}

#[test]
fn strings_are_never_cut() {
    seeded(15, 1500, |_, patterns, bytes, options, matcher| {
        let Ok(text) = str::from_utf8(bytes) else { return };
        let mut all = oracle::matches(patterns, bytes, Options { rule: oracle::Rule::All, ..options });
        let count = all.len();
        all.retain(|found| text.get(found.1..found.2).is_some());
        let expected = oracle::choose(&all, options.rule);
        assert_eq!(listed(matcher.find_iter_str(text)), expected);
        assert_eq!(listed(matcher.find_str(text).into_iter()).first(), expected.first());
        assert_eq!(matcher.is_match_str(text), !all.is_empty());
        let names: Vec<_> = (0..patterns.len()).map(|id| id.to_string()).collect();
        let (replaced, masked) = (matcher.replace_str(text, &names).unwrap(), matcher.mask_str(text, "*"));
        if all.len() == count {
            assert_eq!(replaced.as_bytes(), matcher.replace(bytes, &names).unwrap());
            assert_eq!(masked.as_bytes(), matcher.mask(bytes, "*"));
        }
    });
}

#[test]
fn skipping_begins_the_choice_afresh() {
    seeded(7, 2000, |rng, patterns, text, options, matcher| {
        let mut rest = oracle::matches(patterns, text, Options { rule: oracle::Rule::All, ..options });
        let mut matches = matcher.find_iter(text);
        while let Some(found) = matches.next() {
            let expected = oracle::choose(&rest[..rest.len().min(99)], options.rule)[0];
            assert_eq!(
                listed([found].into_iter()),
                [expected],
                "{}",
                describe(patterns, text, matcher, options)
            );
            let offset = found.start() + rng.usize(..40);
            matches.skip_to(offset);
            let floor = if options.rule == oracle::Rule::All { offset } else { offset.max(found.end()) };
            rest.retain(|other| other.1 >= floor && (other.1, other.2) > (expected.1, expected.2));
        }
        assert_eq!(rest, []);
    });
}

#[test]
fn a_block_may_have_many_batches_of_matches() {
    let (patterns, text) = (Vec::from_iter((20..27).map(|length| vec![b'a'; length])), [b'a'; 3000]);
    let (matcher, all) = (Matcher::new(&patterns).unwrap(), oracle::matches(&patterns, &text, options(0)));
    for offset in [1, 600, 1000, 2500] {
        let mut matches = matcher.find_iter(&text);
        matches.next();
        matches.skip_to(offset);
        assert!(listed(matches) == all[7 * offset..], "{offset}");
    }
}

#[test]
fn replacing_and_masking() {
    seeded(8, 1600, |rng, patterns, text, options, matcher| {
        let replacements: Vec<_> =
            (0..patterns.len()).map(|id| id.to_string().repeat(id % 3).into_bytes()).collect();
        let (size, case) = (1 << rng.usize(..8), || describe(patterns, text, matcher, options));
        let replaced = oracle::replace(patterns, &replacements, text, options);
        assert_eq!(matcher.replace(text, &replacements).unwrap(), replaced, "{}", case());
        assert_eq!(
            spliced(matcher.replace_stream(&replacements).unwrap(), text, size),
            replaced,
            "{}",
            case()
        );
        let masked = oracle::mask(patterns, b"<>", text, options);
        assert_eq!(matcher.mask(text, "<>"), masked, "{}", case());
        assert_eq!(spliced(matcher.mask_stream("<>"), text, size), masked, "{}", case());
    });
}

#[test]
fn looking_up_whole_texts() {
    seeded(9, 600, |rng, patterns, text, options, matcher| {
        for pattern in patterns.iter().take(4) {
            let longer = [&pattern[..], b"\0"].concat();
            for key in
                [pattern, &pattern[..pattern.len() - 1], &longer, &texts::piece(rng, text, pattern.len())]
            {
                assert_eq!(matcher.lookup(key), oracle::lookup(patterns, key, options));
            }
        }
    });
}

#[test]
fn lines_with_a_match() {
    seeded(10, 3000, |rng, patterns, text, options, matcher| {
        let terminator = text[rng.usize(..text.len())];
        let lines: Vec<_> = matcher.find_lines(text, terminator).collect();
        let case = || describe(patterns, text, matcher, options);
        assert_eq!(lines, oracle::lines(patterns, text, terminator, options), "{terminator}, {}", case());
    });
}

#[test]
fn lines_that_are_decided_by_their_fronts() {
    seeded(31, 2000, |rng, patterns, text, options, _| {
        let mut text = text.to_vec();
        (0..=text.len() / 30).for_each(|_| text.insert(rng.usize(..=text.len()), b'\n'));
        let matcher = build(patterns, options, Forced { eager: true, ..Forced::default() });
        let lines = Vec::from_iter(matcher.find_lines(&text, b'\n'));
        assert_eq!(
            lines,
            oracle::lines(patterns, &text, b'\n', options),
            "{}",
            describe(patterns, &text, &matcher, options)
        );
    });
}

/// The search turns to fronts and back several times, and meets lines that are longer than a batch.
#[test]
fn paragraphs_that_match_early_late_or_never() {
    let (mut rng, listed) = (Rng::with_seed(32), ["a", "of", "the", "и", "και"]);
    let others = ["then", "an", "иней", "off", "καιρός"];
    let mut lines = Vec::new();
    for line in 0..3000 {
        let length = if line % 700 == 699 { 20_000 } else { rng.usize(..120) };
        let first_match =
            if line / 400 % 2 == 0 && rng.u8(..10) > 0 { rng.usize(..8) } else { rng.usize(..=2 * length) };
        let words = (0..length).map(|word| if word < first_match { others } else { listed }[rng.usize(..5)]);
        lines.push((Vec::from_iter(words).join(" ") + "\n", first_match < length));
    }
    let text = String::from_iter(lines.iter().map(|(line, _)| &line[..]));
    for ignore_case in [false, true] {
        let matcher = Matcher::builder().whole_words(true).ignore_case(ignore_case).build(listed).unwrap();
        let found = matcher.find_lines(text.as_bytes(), b'\n').map(|line| &text[line]);
        assert!(found.eq(lines.iter().filter(|(_, matches)| *matches).map(|(line, _)| line)));
    }
}

#[test]
fn what_follows_a_beginning_does_not_change_its_settled_matches() {
    seeded(11, 2000, |rng, patterns, text, options, matcher| {
        let beginning = &text[..rng.usize(..=text.len())];
        let settled = matcher.settled_in(beginning);
        assert!(beginning.len() - settled <= matcher.context_len());
        let [seen, all] = [beginning, text].map(|text| listed(matcher.find_iter_in(text, 0..settled)));
        assert_eq!(seen, all, "{}, {}", beginning.len(), describe(patterns, text, matcher, options));
    });
}

#[test]
fn threads_build_the_same_matcher() {
    let mut rng = Rng::with_seed(12);
    let text = texts::random(&mut rng, &[b"A", b"C", b"G", b"T"], 200_000);
    for lengths in [31..32, 40..50] {
        let list: Vec<_> = (0..90_000).map(|i| &text[2 * i..][..rng.usize(lengths.clone())]).collect();
        let matcher = Matcher::builder().threads(3).build(&list).unwrap();
        assert!(
            matcher
                .find_iter(&text)
                .map(|found| (found.pattern(), found.start()))
                .eq((0..90_000).map(|i| (i, 2 * i)))
        );
    }
}

#[test]
fn texts_are_looked_up_alike_one_by_one_and_together() {
    seeded(14, 600, |rng, patterns, text, options, matcher| {
        let lazy = options.builder().lazy(true).build(patterns).unwrap();
        let mut asked = texts::list(rng, text, 20);
        asked.extend(patterns.iter().cloned().chain([Vec::new()]));
        let wanted = Vec::from_iter(asked.iter().map(|text| oracle::lookup(patterns, text, options)));
        assert!(asked.iter().map(|text| lazy.lookup(text)).eq(wanted.iter().copied()));
        let mut found = Vec::new();
        matcher.lookup_each(asked.iter().map(Vec::as_slice).enumerate(), |place| found.push(place));
        assert!(found.into_iter().eq((0..asked.len()).filter(|&place| wanted[place].is_some())));
        assert_eq!(listed(lazy.find_iter(text)), oracle::matches(patterns, text, options));
    });
}
