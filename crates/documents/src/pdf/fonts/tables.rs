//! Figures of the PDF standard (ISO 32000, annex D), of Adobe's metrics for its 14 standard fonts, and of TeX's fonts.
//!
//! They are strings and numbers, because the loader would have to relocate a table of pointers at every start of a program.

/// The letters of the standard Latin fonts. Each list of widths is in this order, in thousandths of the font size.
pub(super) const LATIN: &str = "\
    \x20!\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~\
    ¡¢£¤¥¦§¨©ª«¬®¯°±²³´µ¶·¸¹º»¼½¾¿ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿĀāĂăĄą\
    ĆćČčĎďĐđĒēĖėĘęĚěĞğĢģĪīĮįİıĶķĹĺĻļĽľŁłŃńŅņŇňŌōŐőŒœŔŕŖŗŘřŚśŞşŠšŢţŤťŪūŮůŰűŲųŸŹźŻżŽžƒȘșˆˇ˘˙˚˛˜˝–—‘’‚“”„†‡\
    •…‰‹›⁄€™∂∆∑−√≠≤≥◊\u{F6C3}ﬁﬂ";

pub(super) const HELVETICA: &[u16] = &[
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556,
    556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667, 611, 778, 722, 278,
    500, 667, 556, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469,
    556, 333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556, 556, 556, 333, 500,
    278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584, 333, 556, 556, 556, 556, 260, 556, 333, 737, 370,
    556, 584, 737, 333, 400, 584, 333, 333, 333, 556, 537, 278, 333, 333, 365, 556, 834, 834, 834, 611, 667,
    667, 667, 667, 667, 667, 1000, 722, 667, 667, 667, 667, 278, 278, 278, 278, 722, 722, 778, 778, 778, 778,
    778, 584, 778, 722, 722, 722, 722, 667, 667, 611, 556, 556, 556, 556, 556, 556, 889, 500, 556, 556, 556,
    556, 278, 278, 278, 278, 556, 556, 556, 556, 556, 556, 556, 584, 611, 556, 556, 556, 556, 500, 556, 500,
    667, 556, 667, 556, 667, 556, 722, 500, 722, 500, 722, 643, 722, 556, 667, 556, 667, 556, 667, 556, 667,
    556, 778, 556, 778, 556, 278, 278, 278, 222, 278, 278, 667, 500, 556, 222, 556, 222, 556, 299, 556, 222,
    722, 556, 722, 556, 722, 556, 778, 556, 778, 556, 1000, 944, 722, 333, 722, 333, 722, 333, 667, 500, 667,
    500, 667, 500, 611, 278, 611, 317, 722, 556, 722, 556, 722, 556, 722, 556, 667, 611, 500, 611, 500, 611,
    500, 556, 667, 500, 333, 333, 333, 333, 333, 333, 333, 333, 556, 1000, 222, 222, 222, 333, 333, 333, 556,
    556, 350, 1000, 1000, 333, 333, 167, 556, 1000, 476, 612, 600, 584, 453, 549, 549, 549, 471, 250, 500,
    500,
];

pub(super) const HELVETICA_BOLD: &[u16] = &[
    278, 333, 474, 556, 556, 889, 722, 238, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556,
    556, 556, 556, 556, 556, 333, 333, 584, 584, 584, 611, 975, 722, 722, 722, 722, 667, 611, 778, 722, 278,
    556, 722, 611, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 333, 278, 333, 584,
    556, 333, 556, 611, 556, 611, 556, 333, 611, 611, 278, 278, 556, 278, 889, 611, 611, 611, 611, 389, 556,
    333, 611, 556, 778, 556, 556, 500, 389, 280, 389, 584, 333, 556, 556, 556, 556, 280, 556, 333, 737, 370,
    556, 584, 737, 333, 400, 584, 333, 333, 333, 611, 556, 278, 333, 333, 365, 556, 834, 834, 834, 611, 722,
    722, 722, 722, 722, 722, 1000, 722, 667, 667, 667, 667, 278, 278, 278, 278, 722, 722, 778, 778, 778, 778,
    778, 584, 778, 722, 722, 722, 722, 667, 667, 611, 556, 556, 556, 556, 556, 556, 889, 556, 556, 556, 556,
    556, 278, 278, 278, 278, 611, 611, 611, 611, 611, 611, 611, 584, 611, 611, 611, 611, 611, 556, 611, 556,
    722, 556, 722, 556, 722, 556, 722, 556, 722, 556, 722, 743, 722, 611, 667, 556, 667, 556, 667, 556, 667,
    556, 778, 611, 778, 611, 278, 278, 278, 278, 278, 278, 722, 556, 611, 278, 611, 278, 611, 400, 611, 278,
    722, 611, 722, 611, 722, 611, 778, 611, 778, 611, 1000, 944, 722, 389, 722, 389, 722, 389, 667, 556, 667,
    556, 667, 556, 611, 333, 611, 389, 722, 611, 722, 611, 722, 611, 722, 611, 667, 611, 500, 611, 500, 611,
    500, 556, 667, 556, 333, 333, 333, 333, 333, 333, 333, 333, 556, 1000, 278, 278, 278, 500, 500, 500, 556,
    556, 350, 1000, 1000, 333, 333, 167, 556, 1000, 494, 612, 600, 584, 549, 549, 549, 549, 494, 250, 611,
    611,
];

pub(super) const TIMES_ROMAN: &[u16] = &[
    250, 333, 408, 500, 500, 833, 778, 180, 333, 333, 500, 564, 250, 333, 250, 278, 500, 500, 500, 500, 500,
    500, 500, 500, 500, 500, 278, 278, 564, 564, 564, 444, 921, 722, 667, 667, 722, 611, 556, 722, 722, 333,
    389, 722, 611, 889, 722, 722, 556, 722, 667, 556, 611, 722, 722, 944, 722, 722, 611, 333, 278, 333, 469,
    500, 333, 444, 500, 444, 500, 444, 333, 500, 500, 278, 278, 500, 278, 778, 500, 500, 500, 500, 333, 389,
    278, 500, 500, 722, 500, 500, 444, 480, 200, 480, 541, 333, 500, 500, 500, 500, 200, 500, 333, 760, 276,
    500, 564, 760, 333, 400, 564, 300, 300, 333, 500, 453, 250, 333, 300, 310, 500, 750, 750, 750, 444, 722,
    722, 722, 722, 722, 722, 889, 667, 611, 611, 611, 611, 333, 333, 333, 333, 722, 722, 722, 722, 722, 722,
    722, 564, 722, 722, 722, 722, 722, 722, 556, 500, 444, 444, 444, 444, 444, 444, 667, 444, 444, 444, 444,
    444, 278, 278, 278, 278, 500, 500, 500, 500, 500, 500, 500, 564, 500, 500, 500, 500, 500, 500, 500, 500,
    722, 444, 722, 444, 722, 444, 667, 444, 667, 444, 722, 588, 722, 500, 611, 444, 611, 444, 611, 444, 611,
    444, 722, 500, 722, 500, 333, 278, 333, 278, 333, 278, 722, 500, 611, 278, 611, 278, 611, 344, 611, 278,
    722, 500, 722, 500, 722, 500, 722, 500, 722, 500, 889, 722, 667, 333, 667, 333, 667, 333, 556, 389, 556,
    389, 556, 389, 611, 278, 611, 326, 722, 500, 722, 500, 722, 500, 722, 500, 722, 611, 444, 611, 444, 611,
    444, 500, 556, 389, 333, 333, 333, 333, 333, 333, 333, 333, 500, 1000, 333, 333, 333, 444, 444, 444, 500,
    500, 350, 1000, 1000, 333, 333, 167, 500, 980, 476, 612, 600, 564, 453, 549, 549, 549, 471, 250, 556,
    556,
];

pub(super) const TIMES_BOLD: &[u16] = &[
    250, 333, 555, 500, 500, 1000, 833, 278, 333, 333, 500, 570, 250, 333, 250, 278, 500, 500, 500, 500, 500,
    500, 500, 500, 500, 500, 333, 333, 570, 570, 570, 500, 930, 722, 667, 722, 722, 667, 611, 778, 778, 389,
    500, 778, 667, 944, 722, 778, 611, 778, 722, 556, 667, 722, 722, 1000, 722, 722, 667, 333, 278, 333, 581,
    500, 333, 500, 556, 444, 556, 444, 333, 500, 556, 278, 333, 556, 278, 833, 556, 500, 556, 556, 444, 389,
    333, 556, 500, 722, 500, 500, 444, 394, 220, 394, 520, 333, 500, 500, 500, 500, 220, 500, 333, 747, 300,
    500, 570, 747, 333, 400, 570, 300, 300, 333, 556, 540, 250, 333, 300, 330, 500, 750, 750, 750, 500, 722,
    722, 722, 722, 722, 722, 1000, 722, 667, 667, 667, 667, 389, 389, 389, 389, 722, 722, 778, 778, 778, 778,
    778, 570, 778, 722, 722, 722, 722, 722, 611, 556, 500, 500, 500, 500, 500, 500, 722, 444, 444, 444, 444,
    444, 278, 278, 278, 278, 500, 556, 500, 500, 500, 500, 500, 570, 500, 556, 556, 556, 556, 500, 556, 500,
    722, 500, 722, 500, 722, 500, 722, 444, 722, 444, 722, 672, 722, 556, 667, 444, 667, 444, 667, 444, 667,
    444, 778, 500, 778, 500, 389, 278, 389, 278, 389, 278, 778, 556, 667, 278, 667, 278, 667, 394, 667, 278,
    722, 556, 722, 556, 722, 556, 778, 500, 778, 500, 1000, 722, 722, 444, 722, 444, 722, 444, 556, 389, 556,
    389, 556, 389, 667, 333, 667, 416, 722, 556, 722, 556, 722, 556, 722, 556, 722, 667, 444, 667, 444, 667,
    444, 500, 556, 389, 333, 333, 333, 333, 333, 333, 333, 333, 500, 1000, 333, 333, 333, 500, 500, 500, 500,
    500, 350, 1000, 1000, 333, 333, 167, 500, 1000, 494, 612, 600, 570, 549, 549, 549, 549, 494, 250, 556,
    556,
];

pub(super) const TIMES_ITALIC: &[u16] = &[
    250, 333, 420, 500, 500, 833, 778, 214, 333, 333, 500, 675, 250, 333, 250, 278, 500, 500, 500, 500, 500,
    500, 500, 500, 500, 500, 333, 333, 675, 675, 675, 500, 920, 611, 611, 667, 722, 611, 611, 722, 722, 333,
    444, 667, 556, 833, 667, 722, 611, 722, 611, 500, 556, 722, 611, 833, 611, 556, 556, 389, 278, 389, 422,
    500, 333, 500, 500, 444, 500, 444, 278, 500, 500, 278, 278, 444, 278, 722, 500, 500, 500, 500, 389, 389,
    278, 500, 444, 667, 444, 444, 389, 400, 275, 400, 541, 389, 500, 500, 500, 500, 275, 500, 333, 760, 276,
    500, 675, 760, 333, 400, 675, 300, 300, 333, 500, 523, 250, 333, 300, 310, 500, 750, 750, 750, 500, 611,
    611, 611, 611, 611, 611, 889, 667, 611, 611, 611, 611, 333, 333, 333, 333, 722, 667, 722, 722, 722, 722,
    722, 675, 722, 722, 722, 722, 722, 556, 611, 500, 500, 500, 500, 500, 500, 500, 667, 444, 444, 444, 444,
    444, 278, 278, 278, 278, 500, 500, 500, 500, 500, 500, 500, 675, 500, 500, 500, 500, 500, 444, 500, 444,
    611, 500, 611, 500, 611, 500, 667, 444, 667, 444, 722, 544, 722, 500, 611, 444, 611, 444, 611, 444, 611,
    444, 722, 500, 722, 500, 333, 278, 333, 278, 333, 278, 667, 444, 556, 278, 556, 278, 611, 300, 556, 278,
    667, 500, 667, 500, 667, 500, 722, 500, 722, 500, 944, 667, 611, 389, 611, 389, 611, 389, 500, 389, 500,
    389, 500, 389, 556, 278, 556, 300, 722, 500, 722, 500, 722, 500, 722, 500, 556, 556, 389, 556, 389, 556,
    389, 500, 500, 389, 333, 333, 333, 333, 333, 333, 333, 333, 500, 889, 333, 333, 333, 556, 556, 556, 500,
    500, 350, 889, 1000, 333, 333, 167, 500, 980, 476, 612, 600, 675, 453, 549, 549, 549, 471, 250, 500, 500,
];

pub(super) const TIMES_BOLD_ITALIC: &[u16] = &[
    250, 389, 555, 500, 500, 833, 778, 278, 333, 333, 500, 570, 250, 333, 250, 278, 500, 500, 500, 500, 500,
    500, 500, 500, 500, 500, 333, 333, 570, 570, 570, 500, 832, 667, 667, 667, 722, 667, 667, 722, 778, 389,
    500, 667, 611, 889, 722, 722, 611, 722, 667, 556, 611, 722, 667, 889, 667, 611, 611, 333, 278, 333, 570,
    500, 333, 500, 500, 444, 500, 444, 333, 500, 556, 278, 278, 500, 278, 778, 556, 500, 500, 500, 389, 389,
    278, 556, 444, 667, 500, 444, 389, 348, 220, 348, 570, 389, 500, 500, 500, 500, 220, 500, 333, 747, 266,
    500, 606, 747, 333, 400, 570, 300, 300, 333, 576, 500, 250, 333, 300, 300, 500, 750, 750, 750, 500, 667,
    667, 667, 667, 667, 667, 944, 667, 667, 667, 667, 667, 389, 389, 389, 389, 722, 722, 722, 722, 722, 722,
    722, 570, 722, 722, 722, 722, 722, 611, 611, 500, 500, 500, 500, 500, 500, 500, 722, 444, 444, 444, 444,
    444, 278, 278, 278, 278, 500, 556, 500, 500, 500, 500, 500, 570, 500, 556, 556, 556, 556, 444, 500, 444,
    667, 500, 667, 500, 667, 500, 667, 444, 667, 444, 722, 608, 722, 500, 667, 444, 667, 444, 667, 444, 667,
    444, 722, 500, 722, 500, 389, 278, 389, 278, 389, 278, 667, 500, 611, 278, 611, 278, 611, 382, 611, 278,
    722, 556, 722, 556, 722, 556, 722, 500, 722, 500, 944, 722, 667, 389, 667, 389, 667, 389, 556, 389, 556,
    389, 556, 389, 611, 278, 611, 366, 722, 556, 722, 556, 722, 556, 722, 556, 611, 611, 389, 611, 389, 611,
    389, 500, 556, 389, 333, 333, 333, 333, 333, 333, 333, 333, 500, 1000, 333, 333, 333, 500, 500, 500, 500,
    500, 350, 1000, 1000, 333, 333, 167, 500, 1000, 494, 612, 600, 606, 549, 549, 549, 549, 494, 250, 556,
    556,
];

/// The letters of the codes from 32 on, with NUL for a code that has none; and their widths.
pub(super) const SYMBOL: &str = "\
    \x20!∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧ∆ΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_\u{F8E5}αβχδεφγηιϕκλµνοπθρστυϖωξψ\
    ζ{|}∼\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…\
    \u{F8E6}\u{F8E7}↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇\u{F6DA}\u{F6D9}\u{F6DB}∏√⋅¬∧∨⇔⇐⇑⇒⇓◊〈\u{F8E8}\u{F8E9}\u{F8EA}∑\
    \u{F8EB}\u{F8EC}\u{F8ED}\u{F8EE}\u{F8EF}\u{F8F0}\u{F8F1}\u{F8F2}\u{F8F3}\u{F8F4}\0〉∫⌠\u{F8F5}⌡\
    \u{F8F6}\u{F8F7}\u{F8F8}\u{F8F9}\u{F8FA}\u{F8FB}\u{F8FC}\u{F8FD}\u{F8FE}";

pub(super) const SYMBOL_WIDTHS: &[u16] = &[
    250, 333, 713, 500, 549, 833, 778, 439, 333, 333, 500, 549, 250, 549, 250, 278, 500, 500, 500, 500, 500,
    500, 500, 500, 500, 500, 278, 278, 549, 549, 549, 444, 549, 722, 667, 722, 612, 611, 763, 603, 722, 333,
    631, 722, 686, 889, 722, 722, 768, 741, 556, 592, 611, 690, 439, 768, 645, 795, 611, 333, 863, 333, 658,
    500, 500, 631, 549, 549, 494, 439, 521, 411, 603, 329, 603, 549, 549, 576, 521, 549, 549, 521, 549, 603,
    439, 576, 713, 686, 493, 686, 494, 480, 200, 480, 549, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 750, 620, 247, 549, 167, 713, 500, 753, 753, 753, 753,
    1042, 987, 603, 987, 603, 400, 549, 411, 549, 549, 713, 494, 460, 549, 549, 549, 549, 1000, 603, 1000,
    658, 823, 686, 795, 987, 768, 768, 823, 768, 768, 713, 713, 713, 713, 713, 713, 713, 768, 713, 790, 790,
    890, 823, 549, 250, 713, 603, 603, 1042, 987, 603, 987, 603, 494, 329, 790, 790, 786, 713, 384, 384, 384,
    384, 384, 384, 494, 494, 494, 494, 0, 329, 274, 686, 686, 686, 384, 384, 384, 384, 384, 384, 494, 494,
    494,
];

pub(super) const DINGBATS: &str = "\
    \x20✁✂✃✄☎✆✇✈✉☛☞✌✍✎✏✐✑✒✓✔✕✖✗✘✙✚✛✜✝✞✟✠✡✢✣✤✥✦✧★✩✪✫✬✭✮✯✰✱✲✳✴✵✶✷✸✹✺✻✼✽✾✿❀❁❂❃❄❅❆❇❈❉❊❋●❍■❏❐❑❒▲▼◆❖◗❘❙❚❛❜❝❞\0\
    ❨❩❪❫❬❭❮❯❰❱❲❳❴❵\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0❡❢❣❤❥❦❧♣♦♥♠①②③④⑤⑥⑦⑧⑨⑩❶❷❸❹❺❻❼❽❾❿➀➁➂➃➄➅➆➇➈➉➊➋➌➍➎➏➐\
    ➑➒➓➔→↔↕➘➙➚➛➜➝➞➟➠➡➢➣➤➥➦➧➨➩➪➫➬➭➮➯\0➱➲➳➴➵➶➷➸➹➺➻➼➽➾";

pub(super) const DINGBATS_WIDTHS: &[u16] = &[
    278, 974, 961, 974, 980, 719, 789, 790, 791, 690, 960, 939, 549, 855, 911, 933, 911, 945, 974, 755, 846,
    762, 761, 571, 677, 763, 760, 759, 754, 494, 552, 537, 577, 692, 786, 788, 788, 790, 793, 794, 816, 823,
    789, 841, 823, 833, 816, 831, 923, 744, 723, 749, 790, 792, 695, 776, 768, 792, 759, 707, 708, 682, 701,
    826, 815, 789, 789, 707, 687, 696, 689, 786, 787, 713, 791, 785, 791, 873, 761, 762, 762, 759, 759, 892,
    892, 788, 784, 438, 138, 277, 415, 392, 392, 668, 668, 0, 390, 390, 317, 317, 276, 276, 509, 509, 410,
    410, 234, 234, 334, 334, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 732, 544, 544, 910,
    667, 760, 760, 776, 595, 694, 626, 788, 788, 788, 788, 788, 788, 788, 788, 788, 788, 788, 788, 788, 788,
    788, 788, 788, 788, 788, 788, 788, 788, 788, 788, 788, 788, 788, 788, 788, 788, 788, 788, 788, 788, 788,
    788, 788, 788, 788, 788, 894, 838, 1016, 458, 748, 924, 748, 918, 927, 928, 928, 834, 873, 828, 924, 924,
    917, 930, 931, 463, 883, 836, 836, 867, 867, 696, 696, 874, 0, 874, 760, 946, 771, 865, 771, 888, 967,
    888, 831, 873, 927, 970, 918,
];

pub(super) const MAC_EXPERT: &str = "\
    \x20\u{F721}\u{F6F8}\u{F7A2}\u{F724}\u{F6E4}\u{F726}\u{F7B4}⁽⁾‥․,-.⁄\u{F730}\u{F731}\u{F732}\u{F733}\
    \u{F734}\u{F735}\u{F736}\u{F737}\u{F738}\u{F739}:;\0\u{F6DE}\0\u{F73F}\0\0\0\0\u{F7F0}\0\0¼½¾⅛⅜⅝⅞⅓⅔\
    \0\0\0\0\0\0ﬀﬁﬂﬃﬄ₍\0₎\u{F6F6}\u{F6E5}\u{F760}\u{F761}\u{F762}\u{F763}\u{F764}\u{F765}\u{F766}\
    \u{F767}\u{F768}\u{F769}\u{F76A}\u{F76B}\u{F76C}\u{F76D}\u{F76E}\u{F76F}\u{F770}\u{F771}\u{F772}\
    \u{F773}\u{F774}\u{F775}\u{F776}\u{F777}\u{F778}\u{F779}\u{F77A}₡\u{F6DC}\u{F6DD}\u{F6FE}\0\0\
    \u{F6E9}\u{F6E0}\0\0\0\0\u{F7E1}\u{F7E0}\u{F7E2}\u{F7E4}\u{F7E3}\u{F7E5}\u{F7E7}\u{F7E9}\u{F7E8}\
    \u{F7EA}\u{F7EB}\u{F7ED}\u{F7EC}\u{F7EE}\u{F7EF}\u{F7F1}\u{F7F3}\u{F7F2}\u{F7F4}\u{F7F6}\u{F7F5}\
    \u{F7FA}\u{F7F9}\u{F7FB}\u{F7FC}\0⁸₄₃₆₈₇\u{F6FD}\0\u{F6DF}₂\0\u{F7A8}\0\u{F6F5}\u{F6F0}₅\0\u{F6E1}\
    \u{F6E7}\u{F7FD}\0\u{F6E3}\0\0\u{F7FE}\0₉₀\u{F6FF}\u{F7E6}\u{F7F8}\u{F7BF}₁\u{F6F9}\0\0\0\0\0\0\
    \u{F7B8}\0\0\0\0\0\u{F6FA}‒\u{F6E6}\0\0\0\0\u{F7A1}\0\u{F7FF}\0¹²³⁴⁵⁶⁷⁹⁰\0\u{F6EC}\u{F6F1}\u{F6F3}\0\
    \0\u{F6ED}\u{F6F2}\u{F6EB}\0\0\0\0\0\u{F6EE}\u{F6FB}\u{F6F4}\u{F7AF}\u{F6EA}ⁿ\u{F6EF}\u{F6E2}\
    \u{F6E8}\u{F6F7}\u{F6FC}";

/// The names of glyphs in TeX's fonts that Adobe's list lacks.
pub(super) const TEX_NAMES: &str = "\
    Digamma=ϝ Dj=Ђ Dzh=Џ Finv=Ⅎ Fita=Ѳ Gmir=⅁ Hard=Ъ Ifractur=ℑ Iroman=І Ishort=Й Izhitsa=Ѵ Omegainv=℧ \
    Rfractur=ℜ Soft=Ь Tsoft=Ћ Ya=Я Yalt=Y Yatz=Ѣ Ye=Є Yen=¥ Yo=Ё Yu=Ю Zalt=Z Ze=Э Zelo=Ѕ Zhe=Ж \
    angbracketleft=〈 angbracketleftBig=〈 angbracketleftBigg=〈 angbracketleftbig=〈 angbracketleftbigg=〈 \
    angbracketright=〉 angbracketrightBig=〉 angbracketrightBigg=〉 angbracketrightbig=〉 \
    angbracketrightbigg=〉 anticlockwise=↺ approxorequal=≊ archleftdown=↶ archrightdown=↷ arrowbothv=↕ \
    arrowdblbothv=⇕ arrowhookleft=↪ arrowhookright=↩ arrowleftbothalf=↽ arrowlefttophalf=↼ \
    arrownortheast=↗ arrownorthwest=↖ arrowparrleftright=⇆ arrowparrrightleft=⇄ arrowrightbothalf=⇁ \
    arrowrighttophalf=⇀ arrowsoutheast=↘ arrowsouthwest=↙ arrowtailleft=↢ arrowtailright=↣ \
    arrowtripleleft=⇚ arrowtripleright=⇛ backslashBig=∖ backslashBigg=∖ backslashbig=∖ backslashbigg=∖ \
    bardbl=‖ barshort=∣ beth=ℶ between=≬ bracehtipdownleft=︷ bracehtipdownright=︷ bracehtipupleft=︸ \
    bracehtipupright=︸ braceleftBig={ braceleftBigg={ braceleftbig={ braceleftbigg={ bracerightBig=} \
    bracerightBigg=} bracerightbig=} bracerightbigg=} bracketleftBig=[ bracketleftBigg=[ \
    bracketleftbig=[ bracketleftbigg=[ bracketleftmath=[ bracketrightBig=] bracketrightBigg=] \
    bracketrightbig=] bracketrightbigg=] bracketrightmath=] breve1=˘ ceilingleft=⌈ ceilingleftBig=⌈ \
    ceilingleftBigg=⌈ ceilingleftbig=⌈ ceilingleftbigg=⌈ ceilingright=⌉ ceilingrightBig=⌉ \
    ceilingrightBigg=⌉ ceilingrightbig=⌉ ceilingrightbigg=⌉ check=✓ circleR=® circleS=Ⓢ circleasterisk=⊛ \
    circlecopyrt=© circledivide=⊘ circledot=⊙ circledotdisplay=⊙ circledottext=⊙ circleequal=≗ \
    circleminus=⊖ circlemultiplydisplay=⊗ circlemultiplytext=⊗ circleplusdisplay=⊕ circleplustext=⊕ \
    circlering=⊚ clockwise=↻ complement=∁ contintegraldisplay=∮ contintegraltext=∮ coproduct=⨿ \
    coproductdisplay=∐ coproducttext=∐ curlyleft=↫ curlyright=↬ daleth=ℸ dalt=d dblarrowdwn=⇊ \
    dblarrowheadleft=↞ dblarrowheadright=↠ dblarrowup=⇈ defines=≜ diamondmath=⋄ diamondsolid=⧫ \
    difference=≏ dividemultiply=⋇ dj=ђ dnos=d dotplus=∔ downfall=⋎ downslope=⟍ dzh=џ epsilon1=ε \
    epsiloninv=∍ equaldotleftright=≒ equaldotrightleft=≓ equalmath== equalorfollows=⋟ equalorgreater=⪖ \
    equalorless=⪕ equalorprecedes=⋞ equalorsimilar=≂ equalsdots=≑ equivasymptotic=≍ falt=f fita=ѳ flat=♭ \
    floorleft=⌊ floorleftBig=⌊ floorleftBigg=⌊ floorleftbig=⌊ floorleftbigg=⌊ floorright=⌋ \
    floorrightBig=⌋ floorrightBigg=⌋ floorrightbig=⌋ floorrightbigg=⌋ fnos=f follownotdbleqv=⪺ \
    follownotslnteql=⪶ followornoteqvlnt=⋩ follows=≻ followsequal=⪰ followsorcurly=≽ followsorequal=≿ \
    forces=⊩ forcesbar=⊪ fork=⋔ frown=⌢ galt=g geomequivalent=≎ greaterdbleqlless=⪌ greaterdblequal=≧ \
    greaterdot=⋗ greaterlessequal=⋛ greatermuch=≫ greaternotdblequal=⪊ greaternotequal=⪈ \
    greaterorapproxeql=⪆ greaterorequalslant=⩾ greaterornotdbleql=≩ greaterornotequal=≩ \
    greaterornotsimilar=⋧ greaterorsimilar=≳ hard=ъ harpoondownleft=⇃ harpoondownright=⇂ \
    harpoonleftright=⇌ harpoonrightleft=⇋ harpoonupleft=↿ harpoonupright=↾ hatwide=\u{302} \
    hatwider=\u{302} hatwidest=\u{302} integerdivide=∖ integraldisplay=∫ integraltext=∫ intercal=ᵀ \
    intersectiondbl=⋒ intersectiondisplay=⋂ intersectionsq=⊓ intersectiontext=⋂ iroman=і ishort=й \
    izhitsa=ѵ kalt=k latticetop=⊤ lessdbleqlgreater=⪋ lessdblequal=≦ lessdot=⋖ lessequalgreater=⋚ \
    lessmuch=≪ lessnotdblequal=⪉ lessnotequal=⪇ lessorapproxeql=⪅ lessorequalslant=⩽ lessornotdbleql=≨ \
    lessornotequal=≨ lessornotsimilar=⋦ lessorsimilar=≲ logicalanddisplay=∧ logicalandtext=∧ \
    logicalordisplay=∨ logicalortext=∨ lscript=ℓ maltesecross=✠ measuredangle=∡ multicloseleft=⋉ \
    multicloseright=⋊ multimap=⊸ multiopenleft=⋋ multiopenright=⋌ nand=⊼ natural=♮ negationslash=\u{338} \
    notapproxequal=≇ notarrowboth=↮ notarrowleft=↚ notarrowright=↛ notbar=∤ notdblarrowboth=⇎ \
    notdblarrowleft=⇍ notdblarrowright=⇏ notexistential=∄ notfollows=⊁ notfollowsoreql=⪰\u{338} \
    notforces=⊮ notforcesextra=⊯ notgreaterdblequal=≧\u{338} notgreaterequal=≱ \
    notgreaterorslnteql=⩾\u{338} notlessdblequal=≦\u{338} notlessequal=≰ notlessorslnteql=⩽\u{338} \
    notprecedesoreql=⪯\u{338} notsatisfies=⊭ notshortbar=∤ notshortparallel=∦ notsimilar=≁ \
    notsubseteql=⊈ notsubsetordbleql=⫅\u{338} notsubsetoreql=⊊ notsuperseteql=⊉ \
    notsupersetordbleql=⫆\u{338} notsupersetoreql=⊋ nottriangeqlleft=⋬ nottriangeqlright=⋭ \
    nottriangleleft=⋪ nottriangleright=⋫ notturnstile=⊬ number=№ onealt=1 orunderscore=⊻ owner=∋ \
    parallelshort=∥ parenleftBig=( parenleftBigg=( parenleftbig=( parenleftbigg=( parenleftmath=( \
    parenrightBig=) parenrightBigg=) parenrightbig=) parenrightbigg=) parenrightmath=) perpcorrespond=⩞ \
    pi1=ϖ planckover2pi=ℏ planckover2pi1=ℏ plusmath=+ precedenotdbleqv=⪹ precedenotslnteql=⪵ \
    precedeornoteqvlnt=⋨ precedesequal=⪯ precedesorcurly=≼ precedesorequal=≾ prime=′ primereverse=‵ \
    productdisplay=∏ producttext=∏ radicalBig=√ radicalBigg=√ radicalbig=√ radicalbigg=√ radicalbt=√ \
    radicaltp=√ radicalvertex=√ revasymptequal=⋍ revsimilar=∽ rho1=ϱ rightanglene=⌝ rightanglenw=⌜ \
    rightanglese=⌟ rightanglesw=⌞ ringinequal=≖ satisfies=⊨ sharp=♯ shiftleft=↰ shiftright=↱ \
    similarequal=≃ slashBig=/ slashBigg=/ slashbig=/ slashbigg=/ slurabove=⌢ slurbelow=⌣ smile=⌣ soft=ь \
    sphericalangle=∢ square=□ squaredot=⊡ squareimage=⊏ squareminus=⊟ squaremultiply=⊠ squareoriginal=⊐ \
    squareplus=⊞ squaresmallsolid=▪ squaresolid=■ squiggleleftright=↭ squiggleright=⇝ star=⋆ subsetdbl=⋐ \
    subsetdblequal=⫅ subsetnoteql=⊊ subsetornotdbleql=⫋ subsetornoteql=⫋ subsetsqequal=⊑ \
    summationdisplay=∑ summationtext=∑ supersetdbl=⋑ supersetdblequal=⫆ supersetnoteql=⊋ \
    supersetornotdbleql=⫌ supersetornoteql=⫌ supersetsqequal=⊒ suppress=\u{337} talt=t tie=⁀ tildewide=˜ \
    tildewider=˜ tildewidest=˜ triangle=△ triangledownsld=▼ triangleinv=▽ triangleleft=◃ \
    triangleleftequal=⊴ triangleleftsld=◀ triangleright=▹ trianglerightequal=⊵ trianglerightsld=▶ \
    trianglesolid=▲ tsoft=ћ turnstileleft=⊢ turnstileright=⊣ ualt=u uniondbl=⋓ uniondisplay=⋃ \
    unionmulti=⊎ unionmultidisplay=⊎ unionmultitext=⊎ unionsq=⊔ unionsqdisplay=⊔ unionsqtext=⊔ \
    uniontext=⋃ uprise=⋏ upslope=⟋ vector=\u{20D7} vextenddouble=∥ vextendsingle=∣ visiblespace=␣ \
    wreathproduct=≀ ya=я yatz=ѣ ye=є yo=ё yu=ю ze=э zelo=ѕ zhe=ж";
