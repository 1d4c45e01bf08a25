//! What is expected of a text in each language: its letters, and a few of its words.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use super::costs::FOREIGN;

/// What is taken off for each common word, and for all of them together.
const PER_WORD: f32 = 1.5;
const MOST_FOR_WORDS: f32 = 15.0;

/// A number for each language.
pub(super) type Costs = [f32; LANGUAGES.len()];

/// What a letter costs in each language.
pub(super) fn of_letter(c: char) -> &'static Costs {
    static ALL: LazyLock<BTreeMap<char, Costs>> = LazyLock::new(|| {
        let mut all = BTreeMap::new();
        for (place, language) in LANGUAGES.iter().enumerate() {
            // Zipf's law gives a letter's frequency from its rank.
            let ranked = language.letters.chars().zip((2_u8..).map(f32::from));
            let scale: f32 = ranked.clone().map(|(_, rank)| 1.0 / rank).sum();
            ranked.for_each(|(c, rank)| all.entry(c).or_insert([FOREIGN; _])[place] = (rank * scale).ln());
        }
        all
    });
    ALL.get(&if c == 'İ' { 'ı' } else { c.to_lowercase().next().unwrap_or(c) }).unwrap_or(&[FOREIGN; _])
}

/// What each language costs in a code page with this repertoire. People do not write one in a page that lacks its letters.
pub(super) fn of_repertoire(all: &[char]) -> Costs {
    let lacking = |language: &Language| language.letters.chars().take(8).filter(|c| !all.contains(c)).count();
    LANGUAGES.each_ref().map(|language| 3.0 * lacking(language).min(3) as f32)
}

/// What the common words of a text take off the cost of each language, as numbers below zero.
pub(super) fn of_words(text: &[u8]) -> Costs {
    fn packed(word: &[u8]) -> u64 {
        word.iter().fold(0, |all, &byte| all << 8 | u64::from(byte))
    }
    static ALL: LazyLock<Vec<(u64, usize)>> = LazyLock::new(|| {
        let each = LANGUAGES.iter().enumerate();
        let words =
            each.flat_map(|(place, it)| it.words.iter().map(move |word| (packed(word.as_bytes()), place)));
        BTreeSet::from_iter(words).into_iter().collect()
    });
    let mut costs: Costs = [0.0; _];
    for word in text.split(u8::is_ascii_whitespace).filter(|word| (1..=6).contains(&word.len())).map(packed) {
        for &(_, place) in ALL[ALL.partition_point(|it| it.0 < word)..].iter().take_while(|it| it.0 == word) {
            costs[place] = (costs[place] - PER_WORD).max(-MOST_FOR_WORDS);
        }
    }
    costs
}

/// Adds `more` to `costs`, so many `times`.
pub(super) fn add(costs: &mut Costs, more: &Costs, times: f32) {
    costs.iter_mut().zip(more).for_each(|(cost, more)| *cost += times * more);
}

struct Language {
    /// The letters beyond ASCII, roughly from the commonest to the rarest.
    letters: &'static str,
    /// Common words that are all ASCII and are not English.
    words: &'static [&'static str],
}

const fn language(letters: &'static str, words: &'static [&'static str]) -> Language {
    Language { letters, words }
}

/// Each is named by its ISO 639 code.
const LANGUAGES: [Language; 29] = [
    /* fr */ language("éèàêçôîùâûœëï", &["le", "les", "des", "est", "une", "pas", "du", "de", "la"]),
    /* de */ language("üäöß", &["der", "und", "ist", "nicht", "das", "mit", "ein", "von"]),
    /* es */ language("óíáéñúü", &["el", "los", "que", "por", "una", "del", "de", "la"]),
    /* pt */ language("ãçéáíóêõúàâô", &["que", "uma", "um", "para", "os", "da", "em", "de"]),
    /* it */ language("èàùòéì", &["che", "di", "il", "per", "non", "della", "una", "la"]),
    /* ca */ language("éóàèíòçúïü", &["el", "els", "amb", "que", "per", "de", "la"]),
    /* sv */ language("äöåé", &["och", "att", "inte", "som", "med", "av"]),
    /* fi */ language("äö", &["ei", "ja", "tai", "ole", "voi"]),
    /* da */ language("åøæé", &["og", "ikke", "til", "som", "med", "er"]),
    /* nl */ language("ëéïèö", &["het", "een", "niet", "van", "voor", "de"]),
    /* is */ language("ðáíþóæúöéý", &["og", "ekki", "sem", "er"]),
    /* pl */ language("łężąóśćńź", &["nie", "jest", "na", "dla", "lub", "w", "z"]),
    /* cs */ language("íáéěřýžčšůúňťďó", &["je", "se", "na", "pro", "nebo", "v", "z"]),
    /* sk */ language("áíýčžúéšťľôňäďóĺŕ", &["je", "sa", "na", "nie", "alebo", "v", "z"]),
    /* hu */ language("áéóöőíüúű", &["az", "nem", "egy", "hogy", "vagy"]),
    /* hr */ language("čšžćđ", &["je", "se", "za", "na", "ne", "nije", "ni"]),
    /* ro */ language("ăîşţâ", &["nu", "este", "pentru", "cu", "de", "la"]),
    /* tr */ language("ıüşçğöâî", &["bir", "ve", "bu", "ile", "veya"]),
    /* lt */ language("ėšųžįąūčę", &["ir", "yra", "kad", "su", "arba"]),
    /* lv */ language("āēīšūņļžķčģ", &["ir", "nav", "ar", "uz", "vai"]),
    /* et */ language("äõüöšž", &["ei", "ja", "ole", "kui"]),
    /* vi */ language("\u{301}\u{323}ưđôê\u{309}\u{300}àơá\u{303}âăóíúùéè", &["cho", "trong", "khi"]),
    /* ru */ language("оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё", &[]),
    /* uk */ language("оаніивтерсклудмпязьбгчхйцжюшїєщфўґ", &[]),
    /* sr */ language("аиоенрстјвдуклпмзгбшчцћхжњљђфџќѓѕ", &[]),
    /* el */ language("αοιετνρσπκμςυληάίόέωγδήύχθφώβξζψϊΐϋ", &[]),
    /* he */ language("יוהלארתמבנשעםדקחפסכןגטצזךףץ", &[]),
    /* ar */ language("اليمونرتبةعدسفهكقأحجشطصىخإضزثذغءئظآؤکگپچژ", &[]),
    /* th */ language("านรอกเ่งม้ยัวดลิีทตสหะปบคจพไแืขใุชูำ็โผถึ์ซศธณษญภฐฟฉฝฎฏฮๆฤฒฑฆฬ๊๋ฯฌ", &[]),
];
