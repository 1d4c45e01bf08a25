//! The letters that look like those of the Latin, Cyrillic and Greek alphabets, by Unicode's confusables data (UTS 39).
//!
//! The few that matter are listed here, and a test holds the list to the crate `unicode-security`. That crate's table has
//! 6,700 pointers, which the loader would have to relocate at every start of a program.

use unicode_script::{Script, UnicodeScript};

/// The alphabets that a word may be read in, with the letters that have doubles in others.
pub(crate) const ALPHABETS: [(Script, &str); 3] = [
    (Script::Latin, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"),
    (Script::Cyrillic, "аегкопрсухіјѕАВГЕКМНОПРСТУФХІЈЅ"),
    (Script::Greek, "αικνοπρυΑΒΓΕΖΗΙΚΜΝΟΠΡΤΥΦΧ"),
];

/// Groups of letters of one shape and case, with spaces between them. Letters that decompose are left out.
const GROUPS: &str = "\
    AΑА\u{13AA} BΒВ\u{13F4}\u{2C82}\u{A7B4} CС\u{13DF}\u{2CA4}\u{10415} D\u{13A0} EΕЕ\u{13AC}\u{118A6}\
    \u{118AE} FϜ\u{A798}\u{118A2} GԌ\u{13C0}\u{13F3} HΗН\u{13BB}\u{2C8E} JͿЈ\u{13AB}\u{A7B2} KΚК\u{13E6}\
    \u{2C94} L\u{13DE}\u{2CD0}\u{1041B}\u{118A3}\u{118B2} MΜϺМ\u{13B7}\u{2C98} NΝ\u{2C9A} OΟО\u{555}\
    \u{1CBF}\u{2C9E}\u{10404}\u{104C2}\u{118B5} PΡР\u{13E2}\u{2CA2}\u{2CCE} QԚ R\u{1A6}\u{24C}\u{13A1}\
    \u{13D2}\u{104B4} SЅ\u{54F}\u{10BD}\u{13D5}\u{13DA}\u{1CBD}\u{10420} TΤТ\u{13A2}\u{2CA6}\u{118BC} \
    U\u{54D}\u{104CE}\u{118B8} VѴ\u{13D9}\u{118A0} WԜ\u{13B3}\u{13D4} XΧХ\u{2CAC}\u{A7B3}\u{10C82} \
    YΥУҮ\u{13A9}\u{13BD}\u{2CA8}\u{118A4} ZΖ\u{10CD}\u{13C3}\u{2C6B}\u{2C8C}\u{118A9} aɑαа\u{AB64}\u{1DF5A} \
    b\u{7D5}\u{1472}\u{15AF}\u{1031C}\u{1D207} cс\u{1004}\u{105A}\u{1C83}\u{1D04}\u{2CA5}\u{ABAF}\u{1043D} \
    dԁ\u{146F}\u{A4D2}\u{1018B} eеҽ\u{AB32} f\u{192}ʄ\u{584}\u{1E9D}\u{A799}\u{AB35}\u{1017E} g\u{18D}\
    ɡ\u{581}\u{1D83} hһ\u{570} i\u{131}ɩɪιі\u{582}\u{2C93}\u{A647}\u{AB75}\u{118C3} j\u{237}ϳј\u{575} \
    kκк l\u{1C0}ӏ\u{5C0}\u{5D5}\u{5DF}\u{627}\u{661}\u{6F1}\u{7CA}\u{104A}\u{16C1}\u{16D0}\u{2D4A}\u{2D4F}\
    \u{A4F2}\u{A56F}\u{A781}\u{A7FE}\u{A8CE}\u{AA5D}\u{1028A}\u{10309}\u{10320}\u{1050E}\u{10926}\u{10C3E}\
    \u{10CFA}\u{11047}\u{110C0}\u{11141}\u{111C5}\u{113D4}\u{1144B}\u{115C5}\u{11641}\u{11C41}\u{11DDA}\
    \u{11DE1}\u{16D63}\u{16F28}\u{1E141}\u{1E8C7} I\u{196}ΙІӀ\u{2C92}\u{A7AE}\u{10CA5}\u{16EAA} n\u{578}\
    \u{57C} oοσϭо\u{585}\u{5E1}\u{647}\u{665}\u{6BE}\u{6C1}\u{6D5}\u{6F5}\u{7CB}\u{840}\u{966}\u{9E6}\
    \u{A66}\u{AE6}\u{B66}\u{BE6}\u{C02}\u{C66}\u{C82}\u{D02}\u{D20}\u{D66}\u{D82}\u{E50}\u{ED0}\u{101D}\
    \u{1040}\u{10FF}\u{110B}\u{11BC}\u{17E0}\u{1A45}\u{1A80}\u{1A90}\u{1BEA}\u{1C82}\u{1D0F}\u{1D11}\
    \u{2C9F}\u{AB3D}\u{1042C}\u{104EA}\u{1092C}\u{10D07}\u{11124}\u{11302}\u{114D0}\u{118C8}\u{118D7} \
    p\u{FE}\u{1BF}ρϸр\u{2CA3}\u{2CCF} qԛ\u{563}\u{566} rг\u{1D26}\u{2C85}\u{AB47}\u{AB48}\u{AB81}\u{16A19} \
    m\u{560}\u{11700}\u{118E3} s\u{1BD}ѕ\u{D1F}\u{A731}\u{ABAA}\u{10448}\u{118C1} t uʋυ\u{57D}\u{1D1C}\
    \u{A79F}\u{AB4E}\u{AB52}\u{104F6}\u{118D8} vνѵ\u{5D8}\u{1D20}\u{ABA9}\u{11706}\u{118C0} wɯшѡԝ\u{561}\
    \u{1D21}\u{2CBD}\u{A7FA}\u{AB83}\u{ABA4}\u{1170A}\u{1170E}\u{1170F}\u{1DF7D} xх\u{1541}\u{157D}\
    \u{166E}\u{1763}\u{1BEC}\u{10CC2} yɣʏγуү\u{10E7}\u{1D8C}\u{1EFF}\u{2CA9}\u{AB5A}\u{118C4}\u{118DC} \
    z\u{1D22}\u{2C6C}\u{2C8D}\u{2D2D}\u{AB93} ΓГ\u{13B1}\u{2C84} ΠП\u{2CA0}\u{16EA6} ΦФ\u{553}\u{2CAA} \
    πп\u{1D28}\u{2CA1}\u{16EC1}";

/// Digits and marks have none. Phonetic letters are Latin, but in no language's alphabet.
pub(crate) fn script(c: char) -> Option<Script> {
    match c {
        '\u{251}' | '\u{261}' | '\u{1D00}'..='\u{1D22}' => Some(Script::Unknown),
        _ => Some(c.script()).filter(|script| !matches!(script, Script::Common | Script::Inherited)),
    }
}

/// What a character that does not decompose is in each of the alphabets.
pub(crate) fn doubles(c: char) -> [Option<char>; 3] {
    let group = GROUPS.split(' ').find(|group| group.contains(c)).unwrap_or_default();
    ALPHABETS.map(|(alphabet, letters)| match script(c).is_none_or(|own| own == alphabet) {
        true => Some(c),
        false => group.chars().rfind(|&double| letters.contains(double)),
    })
}

#[test]
fn the_groups_are_those_of_the_confusables_data() {
    use unicode_normalization::UnicodeNormalization;
    // Case counts: `I` is not read as `l`.
    let shape = |c: char| {
        let c = if matches!(c, 'к' | 'κ') { 'k' } else { c };
        (String::from_iter(unicode_security::skeleton(c.encode_utf8(&mut [0; 4]))), c.is_uppercase())
    };
    let letters = ALPHABETS.iter().flat_map(|(_, letters)| letters.chars());
    let mut groups = std::collections::BTreeMap::from_iter(letters.map(|c| (shape(c), String::new())));
    let is_known = |&c: &char| c.script() != Script::Unknown && script(c).is_some();
    for c in (char::MIN..=char::MAX).filter(is_known).filter(|&c| [c].into_iter().nfkd().eq([c])) {
        groups.entry(shape(c)).and_modify(|group| group.push(c));
    }
    let groups = Vec::from_iter(groups.into_values()).join(" ");
    assert!(GROUPS == groups, "they should be: {groups}");
}
