//! SMV text to tokens.

use crate::syntax::error::{Fault, Place, is_unprintable};

/// Longer ones first.
const SIGNS: [&str; 10] = ["<->", "->", ":=", "::", "..", "!=", "<=", ">=", "<<", ">>"];
const DIRECTIVES: [&str; 5] = ["define", "include", "if", "else", "undef"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Numeral,
    /// Any other character, so that properties in other logics can be passed over.
    Sign,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub place: Place,
}

/// The token that follows the offset `from`.
pub(super) fn token_after(text: &str, from: usize) -> Result<Token<'_>, Fault> {
    let start = after_blanks(text, from)?;
    let rest = &text[start..];
    let (kind, length) = match rest.as_bytes() {
        [] => return Ok(Token { kind: Kind::End, text: "", place: Place::new(from, from) }),
        [b'f' | b'F', b'\'', b'0'..=b'9', ..] => {
            let is_part = |byte: &u8| byte.is_ascii_digit() || *byte == b'/';
            (Kind::Numeral, 2 + rest.bytes().skip(2).take_while(is_part).count())
        }
        [b'0'..=b'9', ..] => (Kind::Numeral, numeral_length(rest.as_bytes())),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => (Kind::Word, word_length(rest.as_bytes())),
        [b'"', ..] => match rest[1..]
            .find(|next| next == '"' || is_unprintable(next))
            .filter(|&at| rest[1 + at..].starts_with('"'))
        {
            Some(inner) => (Kind::Word, inner + 2),
            None => {
                return Err(Fault::new(Place::new(start, start + 1), "this name is never closed"));
            }
        },
        _ => {
            let sign = SIGNS.iter().find(|sign| rest.starts_with(**sign)).map(|sign| sign.len());
            (Kind::Sign, sign.or(rest.chars().next().map(char::len_utf8)).unwrap_or(1))
        }
    };
    Ok(Token { kind, text: &rest[..length], place: Place::new(start, start + length) })
}

fn after_blanks(text: &str, mut at: usize) -> Result<usize, Fault> {
    loop {
        let rest = text[at..].trim_start();
        at = text.len() - rest.len();
        let is_marked = rest.starts_with('#') && (at == 0 || text[..at].ends_with('\n'));
        if is_marked
            && DIRECTIVES.iter().any(|name| rest[1..].trim_start_matches(' ').starts_with(name))
        {
            return Err(Fault::new(Place::new(at, at + 1), "the C preprocessor is not run")
                .help("pass the file through `cpp` first"));
        } else if is_marked || rest.starts_with("--") {
            at += rest.find('\n').unwrap_or(rest.len());
        } else if let Some(comment) = rest.strip_prefix("/--") {
            let unclosed = || {
                Fault::new(Place::new(at, at + 3), "this comment never ends")
                    .help("close it with `--/`")
            };
            at += 6 + comment.find("--/").ok_or_else(unclosed)?;
        } else {
            return Ok(at);
        }
    }
}

/// A name may have hyphens, but none that starts an arrow or a comment.
fn word_length(bytes: &[u8]) -> usize {
    let is_part = |&at: &usize| match bytes[at..] {
        [b'-', b'>' | b'-', ..] => false,
        [byte, ..] => byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | b'#' | b'-'),
        [] => false,
    };
    (0..).take_while(is_part).count()
}

/// Takes in a word constant such as `0ub4_1001` too, so that it can be refused by name.
fn numeral_length(bytes: &[u8]) -> usize {
    let digits =
        |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let run =
        bytes.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count();
    if bytes[0] == b'0' && bytes[..run].contains(&b'_') {
        return run;
    }
    let mut end = digits(0);
    if let [b'.', b'0'..=b'9', ..] = bytes[end..] {
        end = digits(end + 1);
    }
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(end + 2),
        _ => end,
    }
}
