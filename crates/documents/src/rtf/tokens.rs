//! The syntax of RTF.

pub(super) enum Token<'a> {
    Open,
    Close,
    /// A control word with its number, or a control symbol.
    Control(&'a str, Option<i32>),
    /// A byte of text, in the code page of its font.
    Byte(u8),
}

pub(super) fn tokens(mut rest: &[u8]) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        loop {
            return Some(match *rest.split_off_first()? {
                b'{' => Token::Open,
                b'}' => Token::Close,
                b'\\' => control(&mut rest)?,
                b'\r' | b'\n' | 0 => continue,
                byte => Token::Byte(byte),
            });
        }
    })
}

/// What follows a backslash.
fn control<'a>(rest: &mut &'a [u8]) -> Option<Token<'a>> {
    let take =
        |rest: &mut &'a [u8], len: usize| Some(str::from_utf8(rest.split_off(..len)?).unwrap_or_default());
    let letters = rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    let name = take(rest, letters.max(1))?;
    if letters == 0 {
        return Some(match name {
            "'" => Token::Byte(u8::from_str_radix(take(rest, 2)?, 16).unwrap_or(b'?')),
            "\\" | "{" | "}" => Token::Byte(name.as_bytes()[0]),
            _ => Token::Control(name, None),
        });
    }
    let sign = usize::from(matches!(rest, [b'-', b'0'..=b'9', ..]));
    let digits = rest[sign..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let number: Option<i32> = take(rest, sign + digits)?.parse().ok();
    *rest = rest.strip_prefix(b" ").unwrap_or(rest);
    if name == "bin" {
        rest.split_off(..usize::try_from(number.unwrap_or(0)).unwrap_or(0))?;
    }
    Some(Token::Control(name, number))
}
