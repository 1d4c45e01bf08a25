use igla_reuse::{Comparer, Document};

/// How many words two texts have, if they are the same words.
fn same_words(a: &str, b: &str) -> Option<usize> {
    let found = Comparer::new().min_words(1).compare([a, b].map(Document::new)).unwrap();
    let words = found.documents[0].words;
    let whole = found.pairs.first()?.passages.iter().any(|passage| passage.words() == words);
    (whole && found.documents[1].words == words).then_some(words)
}

#[test]
fn differences_that_do_not_count() {
    for (a, b, words) in [
        ("The Quick, brown\r\n  fox_2!", "the quick brown fox 2", 5),
        ("“Don’t”—go…", "don't go", 3),
        ("ZAŻÓŁĆ ΟΔΟΣ STRASSE ẞ", "zażółć οδος Straße ss", 4),
        ("ﬁne oﬃce Œuvre Cæsar", "fine office oeuvre caesar", 4),
        (
            "café Việt 한글",
            "cafe\u{301} Vie\u{302}\u{323}t \u{1112}\u{1161}\u{11AB}\u{1100}\u{1173}\u{11AF}",
            3,
        ),
        ("ｆｕｌｌ ½", "full 1/2", 3),
        ("\u{FEFF}in\u{AD}vis\u{200B}ible\u{A0}ink", "invisible ink", 2),
        ("an exam-\nple of hy- \r\n  phen\u{AD}\nation", "an example of hyphenation", 4),
        ("over-\n\x0Cleaf żó\u{2010}\nłw", "overleaf żółw", 2),
        ("a well-\nknown fact", "a well-known fact", 4),
        ("co-\noperate co-operate", "cooperate co operate", 3),
        ("1914-\n1918 dash -\nhere end-\n\nnext", "1914 1918 dash here end next", 6),
        ("我爱北京abc。天安门", "我 爱\n北 京 abc 天安门", 8),
        ("がっこうデータ", "か\u{3099}っこう ﾃﾞｰﾀ", 7),
        ("น้ำดี", "น้ำ\nดี", 3),
        ("thе kееpеr tооk а сору tо Нis rοοm", "the keeper took a copy to his room", 8),
        ("pекa былa y гoрoдa", "река была у города", 4),
        ("a ɡood kеep-\nеr", "a good keeper", 3),
        ("one\u{3164}two\u{FFA0}th\u{200A}r\u{200A}ee", "one two three", 3),
        ("one\u{200A}two", "one two", 2),
        ("हिन्दी भाषा", "हिन्दी, भाषा", 2),
    ] {
        assert_eq!(same_words(a, b), Some(words), "{a:?} and {b:?}");
    }
}

#[test]
fn differences_that_do() {
    for (a, b) in [
        ("cafe", "café"),
        ("some thing", "something"),
        ("a1", "a2"),
        ("か", "が"),
        ("сор", "cop"),
        ("abcdefghi", "bbcdefghi"),
    ] {
        assert_eq!(same_words(a, b), None, "{a:?} and {b:?}");
    }
}

#[test]
fn disguises_are_counted_and_honest_texts_have_none() {
    for (text, mixed, invisible) in [
        ("thе kееpеr took а ro\u{200A}ad\u{3164}home", 3, 2),
        ("В XX веке у реки был сор, а в Windows его нет.", 0, 0),
        ("Ο ποταμός και το νερό, 5 μm", 0, 0),
        ("the angle α is 2πr\u{200A}—\u{200A}or so", 0, 0),
    ] {
        let summary = &Comparer::new().compare([Document::new(text)]).unwrap().documents[0];
        assert_eq!((summary.mixed_words, summary.invisible_characters), (mixed, invisible), "{text}");
    }
}

#[test]
fn offsets_are_in_the_original_text() {
    let (a, b) = ("bro-\nken «Żółta ﬁ-\nga» e\u{301}!", "x-\ny żółta figa é z");
    let found = Comparer::new().min_words(3).compare([a, b].map(Document::new)).unwrap();
    let passage = found.pairs[0].passages[0];
    assert_eq!((&a[passage.a_range()], &b[passage.b_range()]), ("Żółta ﬁ-\nga» e\u{301}", "żółta figa é"));
}

#[test]
fn any_text_equals_itself() {
    let alphabet: Vec<char> = "aZ1 -\n\r\u{AD}\u{301}\u{323}\u{200B}½ﬁ中ำ℃㍿ﷺİ\x0C".chars().collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let text: String = (0..rng.usize(..12)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect();
        assert!(same_words(&format!("x {text}"), &format!("x. {text}")).is_some(), "{text:?}");
    }
}

#[test]
fn a_word_is_the_same_at_every_length_and_place() {
    for len in 1..70 {
        let word: String = "AbC0z9Z".chars().cycle().take(len).collect();
        for before in 0..130 {
            // The first has room after it, the second ends the text, and the third is not ASCII.
            let text = format!("{}{word}@[`{{/:{}", " ".repeat(before), " ".repeat(before % 20));
            assert_eq!(same_words(&text, &word.to_lowercase()), Some(1), "{text:?}");
            assert_eq!(same_words(&text, &format!("“{word}”")), Some(1), "{text:?}");
        }
    }
}
