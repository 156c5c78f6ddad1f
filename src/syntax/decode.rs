//! Bytes to text, for files as editors, shells and word processors save them.

use std::borrow::Cow;

use super::error::{Fault, Place, SyntaxError};
use super::limits;

/// Windows-1252 from 0x80 to 0x9F. Its other bytes are their own code points.
const WINDOWS_1252: &str = "€\u{fffd}‚ƒ„…†‡ˆ‰Š‹Œ\u{fffd}Ž\u{fffd}\u{fffd}‘’“”•–—˜™š›œ\u{fffd}žŸ";

/// The text of a formula, model or witness file.
///
/// It takes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and reads a byte that is
/// not UTF-8 as Windows-1252. Lines come out ending in `\n`, non-breaking spaces as spaces, and
/// curly quotes around a name as straight ones.
///
/// # Errors
///
/// If the bytes are not text, or more than [`MAX_INPUT_BYTES`](limits::MAX_INPUT_BYTES).
pub fn decode(bytes: &[u8]) -> Result<String, SyntaxError> {
    let text = decode_verbatim(bytes)?;
    Ok(if text.is_ascii() { text } else { plain_punctuation(&text) })
}

/// As [`decode`], but spaces and quotes stay as they are.
pub(crate) fn decode_verbatim(bytes: &[u8]) -> Result<String, SyntaxError> {
    limits::check_size(bytes.len())?;
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=0xff, 0, 0, 0, ..] => from_utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0xff, ..] => from_utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] => from_utf16(bytes, u16::from_be_bytes),
        _ if has_zeros_at(bytes, 1) => from_utf16(bytes, u16::from_le_bytes),
        _ if has_zeros_at(bytes, 0) => from_utf16(bytes, u16::from_be_bytes),
        _ => Some(from_utf8(bytes)),
    };
    let Some(text) = text.filter(|text| !text.contains('\0')) else {
        let fault = Fault::new(Place::default(), "the input is not text, or is cut short");
        return Err(fault.help("save it as plain text in UTF-8").locate(""));
    };
    Ok(plain_lines(&text).into_owned())
}

/// Whether the bytes look like UTF-16 in which the high byte of a pair comes at `parity`.
fn has_zeros_at(bytes: &[u8], parity: usize) -> bool {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    // A stray NUL in other text is not enough: formulas and JSON are largely ASCII.
    8 * zeros(parity) >= sample.len() && zeros(parity) > 2 * zeros(1 - parity)
}

fn from_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect()
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().map(|&bytes| unit(bytes))).map(Result::ok).collect()
}

fn from_utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| {
            WINDOWS_1252.chars().nth(usize::from(byte) - 0x80).unwrap_or(char::from(byte))
        }));
    }
    text
}

/// The text without a byte-order mark or DOS's end-of-file mark, and with `\n` for CRLF and CR.
pub(super) fn plain_lines(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    if text.contains('\r') {
        Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"))
    } else {
        Cow::Borrowed(text)
    }
}

pub(super) fn is_curly_quote(character: char) -> bool {
    matches!(character, '“' | '”' | '„')
}

pub(super) fn is_non_breaking_space(character: char) -> bool {
    matches!(character, '\u{a0}' | '\u{2007}' | '\u{202f}')
}

/// Curly quotes between straight ones are part of a name, and stay.
fn plain_punctuation(text: &str) -> String {
    let (mut opened_by, mut escaped) = (None, false);
    let plain = |character: char| {
        let was_escaped = std::mem::take(&mut escaped);
        let is_quote = character == '"' || (is_curly_quote(character) && opened_by != Some('"'));
        match character {
            '\n' => opened_by = None,
            '\\' => escaped = !was_escaped,
            _ if is_non_breaking_space(character) => return ' ',
            _ if is_quote => {
                if !was_escaped {
                    opened_by = opened_by.xor(Some(character));
                }
                return '"';
            }
            _ => {}
        }
        character
    };
    text.chars().map(plain).collect()
}
