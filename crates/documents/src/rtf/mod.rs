//! The text of an RTF file: the body with tracked changes accepted, then notes and text boxes.

mod tokens;

use std::collections::HashMap;

use encoding_rs::{Encoding, MACINTOSH, WINDOWS_1252};

use crate::Extracted;
use crate::look::{Colour, Look};
use crate::markup::is_among;
use crate::writer::Writer;
use tokens::{Token, tokens};

/// Groups that hold no text of the document, beside those that are marked `\*`.
const SKIPPED: &str = "info stylesheet header headerl headerr headerf footer footerl footerr footerf fldinst \
    nonshppict shprslt listtext pntext sp objdata xe tc annotation ftnsep ftnsepc";

/// What the bytes of a group are.
#[derive(Clone, Copy, Default, PartialEq)]
enum Destination {
    #[default]
    Text,
    Fonts,
    Colours,
    Picture,
    /// The same text twice, of which the second is in Unicode.
    Twice,
    Skipped,
}

/// What holds inside a group.
#[derive(Clone, Copy, Default)]
struct Group {
    destination: Destination,
    aside: bool,
    in_shape: bool,
    look: Look,
    /// The ground of the paragraph, and that of the characters.
    grounds: [Option<Colour>; 2],
    in_table: bool,
    deleted: bool,
    font: Option<i32>,
    /// How many characters follow each `\u` for programs that do not know it; 1 unless set.
    stand_ins: Option<i32>,
}

#[derive(Default)]
struct Reader {
    group: Group,
    /// The body, and the asides.
    writers: [Writer; 2],
    code_page: Option<&'static Encoding>,
    usual_font: Option<i32>,
    fonts: HashMap<Option<i32>, &'static Encoding>,
    colours: Vec<Option<Colour>>,
    next_colour: Option<Colour>,
    /// Text that is not decoded yet. Only one of the two holds anything.
    bytes: Vec<u8>,
    units: Vec<u16>,
    stand_ins_left: i32,
    /// The last token was `\*`: skip the group unless the next is known.
    optional: bool,
    drop_capital: bool,
    has_shapes: bool,
    /// The open picture's width and height in points, and its scales.
    picture: ([Option<f32>; 2], [f32; 2]),
}

pub(crate) fn extract(content: &[u8]) -> Extracted {
    let (mut reader, mut outer) = (Reader::default(), Vec::new());
    let mut has_text_outside = false;
    for token in tokens(content).skip_while(|token| !matches!(token, Token::Open)) {
        match token {
            Token::Open => {
                reader.flush();
                outer.push(reader.group);
                reader.stand_ins_left = 0;
            }
            // Litter may follow a file, but text that a brace closes was meant to be inside it.
            Token::Close if outer.is_empty() && has_text_outside => {
                reader.writers[0].gap = Some("damaged: a brace ends it too early".into());
            }
            Token::Byte(byte) if outer.is_empty() => has_text_outside |= byte > b' ',
            Token::Close => reader.close(outer.pop().unwrap_or_default()),
            _ if outer.is_empty() || reader.group.destination == Destination::Skipped => {}
            Token::Byte(_) | Token::Control(..) if reader.stand_ins_left > 0 => reader.stand_ins_left -= 1,
            Token::Byte(byte) => reader.byte(byte),
            Token::Control("u", Some(unit)) => reader.unit(unit as u16),
            Token::Control(name, number) => reader.control(name, number),
        }
    }
    reader.flush();
    let [mut body, asides] = reader.writers;
    body.append(asides);
    if !outer.is_empty() {
        body.gap = Some("it is cut off".into());
    }
    body.finish()
}

impl Reader {
    fn writer(&mut self) -> &mut Writer {
        &mut self.writers[usize::from(self.group.aside)]
    }

    fn close(&mut self, outer: Group) {
        self.flush();
        if self.group.destination == Destination::Picture && outer.destination != Destination::Picture {
            let ([width, height], [across, down]) = self.picture;
            self.writer().picture(width.zip(height).map(|(width, height)| (width * across, height * down)));
        } else if self.group.aside && !outer.aside {
            self.writer().end_paragraph();
        }
        (self.group, self.stand_ins_left, self.optional) = (outer, 0, false);
    }

    fn byte(&mut self, byte: u8) {
        match self.group.destination {
            Destination::Colours if byte == b';' => self.colours.push(self.next_colour.take()),
            Destination::Text => {
                if !self.units.is_empty() {
                    self.flush();
                }
                self.bytes.push(byte);
            }
            _ => {}
        }
    }

    fn unit(&mut self, unit: u16) {
        if !self.bytes.is_empty() {
            self.flush();
        }
        self.units.push(unit);
        self.stand_ins_left = self.group.stand_ins.unwrap_or(1);
    }

    fn flush(&mut self) {
        if self.bytes.is_empty() && self.units.is_empty() {
            return;
        }
        let of_font = self.fonts.get(&self.group.font.or(self.usual_font)).copied();
        let encoding = of_font.or(self.code_page).unwrap_or(WINDOWS_1252);
        // The second half of a character may come after a control word, or in a group of its own.
        let half = self.units.pop_if(|unit| (0xD800..0xDC00).contains(unit) && self.bytes.is_empty());
        let text =
            String::from_utf16_lossy(&self.units) + &encoding.decode_without_bom_handling(&self.bytes).0;
        self.bytes.clear();
        self.units.clear();
        self.units.extend(half);
        self.push(&text);
    }

    fn push(&mut self, text: &str) {
        let Group { destination: Destination::Text, deleted: false, look, grounds, in_table, aside, .. } =
            self.group
        else {
            return;
        };
        let ground = grounds[1].or(grounds[0]).unwrap_or(Colour::WHITE);
        let is_on_unknown = self.group.in_shape && grounds == [None; 2];
        let sure = !(in_table || aside || self.has_shapes);
        self.writer().push(text, &Look { ground, sure, is_on_unknown, ..look });
    }

    fn control(&mut self, name: &str, number: Option<i32>) {
        self.flush();
        let optional = std::mem::replace(&mut self.optional, name == "*");
        let (on, amount) = (number != Some(0), number.unwrap_or(0));
        let colour = usize::try_from(amount).ok().and_then(|index| *self.colours.get(index)?);
        let group = &mut self.group;
        match name {
            "fonttbl" => group.destination = Destination::Fonts,
            "colortbl" => group.destination = Destination::Colours,
            "pict" => (group.destination, self.picture) = (Destination::Picture, ([None; 2], [1.0; 2])),
            "upr" => group.destination = Destination::Twice,
            "ud" => group.destination = Destination::Text,
            "footnote" | "shptxt" => {
                (group.aside, group.in_shape, group.look) = (true, name == "shptxt", Look::default())
            }
            "shpinst" | "background" => self.has_shapes = true,
            "shppict" | "moMath" | "moMathPara" | "mmath" => {}
            _ if optional || is_among(name, SKIPPED) => group.destination = Destination::Skipped,

            "mac" => self.code_page = Some(MACINTOSH),
            "ansicpg" => self.code_page = code_page(amount),
            "deff" => self.usual_font = number,
            "f" => group.font = number,
            "fcharset" => self.fonts.extend(character_set(amount).map(|encoding| (group.font, encoding))),
            "uc" => group.stand_ins = number,
            "red" | "green" | "blue" => {
                let channel = usize::from(name == "green") + 2 * usize::from(name == "blue");
                self.next_colour.get_or_insert(Colour::BLACK).0[channel] = amount as u8;
            }
            "picwgoal" | "pichgoal" => {
                self.picture.0[usize::from(name == "pichgoal")] = Some(amount as f32 / 20.0)
            }
            "picscalex" | "picscaley" => {
                self.picture.1[usize::from(name == "picscaley")] = amount as f32 / 100.0
            }

            "plain" => {
                (group.look, group.grounds[1], group.deleted, group.font) =
                    (Look::default(), None, false, None)
            }
            "pard" => (group.grounds[0], group.in_table) = (None, false),
            "v" => group.look.absent = on,
            "deleted" => group.deleted = on,
            "fs" if amount > 0 => group.look.size = amount as f32 / 2.0,
            "cf" => group.look.ink = colour.filter(|_| on),
            "cbpat" => group.grounds[0] = colour.filter(|_| on),
            "highlight" | "cb" | "chcbpat" => group.grounds[1] = colour.filter(|_| on),
            "intbl" => group.in_table = true,
            // A drop capital is a paragraph of its own, before the rest of its word.
            "dropcapli" => self.drop_capital = on,
            "par" if self.drop_capital => self.drop_capital = false,
            "par" | "\n" | "\r" | "cell" | "nestcell" | "row" | "sect" | "page" | "column" => {
                self.writer().end_paragraph()
            }
            _ => self.push(character(name)),
        }
    }
}

/// The text that a control word stands for, if any.
fn character(name: &str) -> &'static str {
    match name {
        "line" => "\n",
        "tab" => "\t",
        "~" => "\u{A0}",
        "_" => "-",
        "zwnj" => "\u{200C}",
        "zwj" => "\u{200D}",
        "ltrmark" => "\u{200E}",
        "rtlmark" => "\u{200F}",
        "emspace" | "enspace" | "qmspace" => " ",
        "emdash" => "—",
        "endash" => "–",
        "bullet" => "•",
        "lquote" => "‘",
        "rquote" => "’",
        "ldblquote" => "“",
        "rdblquote" => "”",
        _ => "",
    }
}

fn code_page(number: i32) -> Option<&'static Encoding> {
    let label = match number {
        866 => "ibm866",
        932 => "shift_jis",
        936 => "gbk",
        949 => "euc-kr",
        950 => "big5",
        10000 => "macintosh",
        10007 => "x-mac-cyrillic",
        65001 => "utf-8",
        _ => &format!("windows-{number}"),
    };
    Encoding::for_label(label.as_bytes())
}

/// The code page of a font's character set, unless it is the document's.
fn character_set(number: i32) -> Option<&'static Encoding> {
    code_page(match number {
        0 => 1252,
        77 => 10000,
        128 => 932,
        129 => 949,
        134 => 936,
        136 => 950,
        161 => 1253,
        162 => 1254,
        163 => 1258,
        177 => 1255,
        178 => 1256,
        186 => 1257,
        204 => 1251,
        222 => 874,
        238 => 1250,
        _ => return None,
    })
}
