//! What is expected of a text in each language: its letters, and a few of its words.

pub(super) struct Language {
    /// The letters beyond ASCII, roughly from the commonest to the rarest.
    pub letters: &'static str,
    /// Common words that are all ASCII and are not English.
    pub words: &'static [&'static str],
}

const fn language(letters: &'static str, words: &'static [&'static str]) -> Language {
    Language { letters, words }
}

/// Each is named by its ISO 639 code.
pub(super) const LANGUAGES: [Language; 29] = [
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
