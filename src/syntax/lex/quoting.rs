//! Names in double quotes or in BLACK's braces. `unquote` undoes `quote` for every name.

use std::borrow::Cow;

use crate::syntax::decode::{is_curly_quote, is_non_breaking_space};
use crate::syntax::error::{Fault, Place, is_unprintable};

/// The length, delimiters included, of the name that opens at `start`.
pub(super) fn length(text: &str, start: usize) -> Result<usize, Fault> {
    let mut characters = text[start..].char_indices();
    let opener = characters.next().map_or('"', |(_, opener)| opener);
    let closer = if opener == '{' { '}' } else { '"' };
    while let Some((at, character)) = characters.next() {
        match character {
            '\n' if opener != '{' => break,
            '\\' if !text[start + at + 1..].starts_with('\n') => drop(characters.next()),
            _ if character == closer || (is_curly_quote(opener) && is_curly_quote(character)) => {
                return Ok(at + character.len_utf8());
            }
            _ => {}
        }
    }
    let place = Place::new(start, start + opener.len_utf8());
    Err(Fault::new(place, "this name is never closed").help(format!("end it with `{closer}`")))
}

/// The name that a `Kind::Quoted` token spells. A backslash that starts no escape is itself.
pub(in crate::syntax) fn unquote(token: &str) -> Cow<'_, str> {
    let mut characters = token.chars();
    characters.next();
    characters.next_back();
    if !characters.as_str().contains(|next| next == '\\' || is_non_breaking_space(next)) {
        return Cow::Borrowed(characters.as_str());
    }
    let mut name = String::new();
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| escape(characters.as_str())).flatten() {
            Some((meant, rest)) => {
                name.push(meant);
                characters = rest.chars();
            }
            None => name.push(if is_non_breaking_space(character) { ' ' } else { character }),
        }
    }
    Cow::Owned(name)
}

/// The character that the text after a backslash stands for, and the text after that.
fn escape(text: &str) -> Option<(char, &str)> {
    if let Some(rest) = text.strip_prefix(['\\', '"', '}']) {
        return Some((text.chars().next()?, rest));
    }
    let code = text.strip_prefix("u{")?;
    let digits = code.bytes().take(7).position(|byte| byte == b'}')?;
    Some((char::from_u32(u32::from_str_radix(&code[..digits], 16).ok()?)?, &code[digits + 1..]))
}

pub(crate) fn quote(name: &str) -> String {
    let mut token = String::from('"');
    for character in name.chars() {
        match character {
            '"' | '\\' => token.extend(['\\', character]),
            _ if is_unprintable(character) || is_non_breaking_space(character) => {
                token.extend(character.escape_unicode());
            }
            _ => token.push(character),
        }
    }
    token + "\""
}
