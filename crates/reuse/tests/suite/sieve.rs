//! Sources that went through a sieve, against the same sources in memory.

use fastrand::Rng;
use igla_reuse::{Comparer, Comparison, Document, Excerpts, Sieve};

/// All that a comparison says, with the offsets of each source's passages as `offset` gives them.
fn answers(found: &Comparison, offset: impl Fn(usize, usize) -> u64) -> String {
    let mut all = format!("{:?}\n", found.documents);
    for pair in &found.pairs {
        let passages = pair.passages.iter().map(|it| {
            (it.a_range(), offset(pair.b, it.b_range().start), offset(pair.b, it.b_range().end), it.words())
        });
        let counts = (pair.a, pair.b, pair.a_share, pair.b_share, pair.passages_capped);
        all += &format!("{counts:?} {:?}\n", Vec::from_iter(passages));
    }
    all
}

/// Returns the excerpts and the number of pairs.
fn check(
    comparer: &Comparer,
    documents: &[String],
    sources: &[String],
    mut sift: impl FnMut(&Sieve, &str) -> Excerpts,
) -> (Vec<Excerpts>, usize) {
    let own = || documents.iter().map(|text| Document::new(text));
    let wanted = comparer.compare_against(own(), sources.iter().map(|text| Document::new(text))).unwrap();
    let sieve = comparer.sieve(documents.iter().map(String::as_str)).unwrap();
    let excerpts = Vec::from_iter(sources.iter().map(|text| sift(&sieve, text)));
    let found = comparer.compare_against(own(), excerpts.iter().map(Document::excerpted)).unwrap();
    assert_eq!(
        answers(&found, |source, at| excerpts[source - documents.len()].offset(at)),
        answers(&wanted, |_, at| at as u64),
        "{comparer:?}\n{documents:?}"
    );
    (excerpts, found.pairs.len())
}

fn in_pieces(random: &mut Rng, sieve: &Sieve, text: &str) -> Excerpts {
    let boundary = |at: usize| (at..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
    let (mut excerpts, mut start) = (Excerpts::default(), 0);
    while start < text.len() {
        let end = boundary(start + random.usize(1..6000));
        let all = boundary(start.saturating_sub(sieve.context()))..boundary(end + sieve.context());
        let ends = [all.start == 0, all.end == text.len()];
        excerpts.append(&sieve.sift_piece(&text[all.clone()], start - all.start..end - all.start, ends));
        start = end;
    }
    excerpts
}

#[test]
fn the_answers_are_those_in_memory() {
    let (mut random, mut pairs, mut left_out) = (Rng::with_seed(1), 0, 0);
    for round in 0..150 {
        let letters = Vec::from_iter(["abcdefg", "aéżßﬁ½", "жлфдбю", "語文字本かなab"][round % 4].chars());
        let most = [1, 2, 4][random.usize(..3)];
        let word = |random: &mut Rng| {
            String::from_iter((0..random.usize(1..=most)).map(|_| letters[random.usize(..letters.len())]))
        };
        let pool = Vec::from_iter((0..300).map(|_| word(&mut random)));
        let text = |random: &mut Rng, fresh: usize| {
            let mut words = Vec::new();
            for _ in 0..random.usize(..5) {
                words.extend((0..random.usize(..fresh)).map(|_| word(random)));
                let (start, changed) = (random.usize(..pool.len()), [0, 0, 1, 3][random.usize(..4)]);
                for own in pool[start..].iter().take(random.usize(..150)) {
                    let is_changed = random.u8(..10) < changed;
                    words.extend((0..if is_changed { random.usize(..3) } else { 0 }).map(|_| word(random)));
                    words.extend((!is_changed).then(|| own.clone()));
                }
            }
            String::from_iter(
                words.into_iter().map(|word| word + [" ", " ", ", ", "\n", " “"][random.usize(..5)]),
            )
        };
        let documents = Vec::from_iter((0..3).map(|_| text(&mut random, 30)));
        let sources = Vec::from_iter((0..3).map(|_| text(&mut random, 1500)));
        let mut comparer = Comparer::new().min_words([6, 8, 8, 50][random.usize(..4)]);
        comparer = comparer.max_gap([0, 0, 2, 7][random.usize(..4)]).discount_quoted(random.u8(..4) == 0);
        if random.bool() {
            comparer = comparer.template(pool[random.usize(..200)..][..60].join(" "));
        }
        let (excerpts, found) = check(&comparer, &documents, &sources, Sieve::sift);
        check(&comparer, &documents, &sources, |sieve, text| in_pieces(&mut random, sieve, text));
        pairs += found;
        left_out += excerpts.iter().filter(|it| it.text().contains(" words …]")).count();
    }
    assert!(pairs > 200 && left_out > 100, "{pairs} pairs, {left_out} sources with omissions");
}

#[test]
fn hyphens_and_disguises_are_seen_through_on_either_side() {
    let filler = "some filler. ".repeat(500);
    let spellings = ["well-known", "well-\nknown", "wellknown", "well known", "wеll knоwn"];
    for (own, other) in spellings.iter().flat_map(|own| spellings.map(|other| (own, other))) {
        let source = format!("{filler} it is a {other} fact that herons stand {filler}");
        let comparer = Comparer::new().min_words(8);
        check(&comparer, &[format!("it is a {own} fact that herons stand")], &[source], Sieve::sift);
    }
}

#[test]
fn a_passage_is_found_however_far_apart_its_words_are() {
    let passage = "one two three four five six seven eight";
    let source = ["x ".repeat(100), passage.replace(' ', &".".repeat(9000)), " y".repeat(100)].concat();
    let mut random = Rng::with_seed(2);
    let found = check(&Comparer::new(), &[passage.into()], &[source], |sieve, text| {
        in_pieces(&mut random, sieve, text)
    });
    assert_eq!(found.1, 1);
}

#[test]
fn only_passages_and_their_surroundings_are_held() {
    let mut random = Rng::with_seed(3);
    let mut words = |count| String::from_iter((0..count).map(|_| format!("w{} ", random.u16(..500))));
    let essay = words(1000);
    let source = [words(200_000), essay[..200].into(), words(200_000)].concat();
    for max_gap in [0, 3] {
        let sieve = Comparer::new().max_gap(max_gap).sieve([essay.as_str()]).unwrap();
        let excerpts = sieve.sift(&source);
        assert!(excerpts.text().contains(&essay[..200]) && excerpts.text().len() < 1000);
        assert!(sieve.sift(&words(10_000)).text().is_empty());
    }
}

#[test]
fn several_broken_words_of_one_passage_may_each_read_either_way() {
    let passage = |hyphens: [&str; 3]| {
        let [first, second, third] = hyphens;
        format!("it is well{first}known that long{second}term care is hard{third}won here")
    };
    for choice in 0..8 {
        let source = passage([1, 2, 4].map(|bit| if choice & bit == 0 { "-" } else { "" }));
        let found = check(&Comparer::new().min_words(9), &[passage(["-\n"; 3])], &[source], Sieve::sift);
        assert_eq!(found.1, 1);
    }
}
