//! Faults at byte offsets, and the errors that show them in their line.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

/// Characters of a long line that are kept on either side of a fault's start.
const WINDOW: usize = 50;

/// A range of bytes in the text being read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Place {
    start: u32,
    end: u32,
}

impl Place {
    /// Offsets fit, because the size of an input is limited.
    pub fn new(start: usize, end: usize) -> Place {
        Place { start: start as u32, end: end as u32 }
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    /// The smallest place that covers both.
    pub fn to(self, other: Place) -> Place {
        Place { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.start()..self.end()]
    }
}

/// An error that has yet to meet its text. Boxed, so that results stay small.
#[derive(Debug)]
pub(super) struct Fault(Box<(Place, String, Option<String>)>);

impl Fault {
    #[cold]
    pub fn new(place: Place, message: impl Into<String>) -> Fault {
        Fault(Box::new((place, message.into(), None)))
    }

    /// A fault at a token that is not the wanted one. Only the end of the input is an empty token.
    pub fn expected(wanted: &str, token: Place, text: &str) -> Fault {
        let found = match token.of(text) {
            "" => "the end of the input".to_owned(),
            token => quoted(token),
        };
        Fault::new(token, format!("expected {wanted}, found {found}"))
    }

    /// Adds what to do about it.
    pub fn help(mut self, help: impl Into<String>) -> Fault {
        self.0.2 = Some(help.into());
        self
    }

    pub fn locate(self, text: &str) -> SyntaxError {
        let (place, message, help) = *self.0;
        let (line, column) = position(text, place.start());
        let (excerpt, marked) = excerpt(text, place);
        let (message, help) = (printable(&message), help.as_deref().map(printable));
        SyntaxError(Box::new(Details { line, column, message, help, excerpt, marked }))
    }
}

/// The line and column of a byte offset, both counted from 1.
pub(super) fn position(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..offset];
    let line = before.rsplit('\n').next().unwrap_or_default();
    (before.matches('\n').count() + 1, line.chars().count() + 1)
}

/// Line numbers of rising offsets, in linear time overall.
#[derive(Debug, Default)]
pub(super) struct Lines {
    offset: usize,
    breaks: usize,
}

impl Lines {
    pub fn line_of(&mut self, text: &str, place: Place) -> usize {
        if place.start() < self.offset {
            *self = Lines::default();
        }
        self.breaks += text[self.offset..place.start()].matches('\n').count();
        self.offset = place.start();
        self.breaks + 1
    }
}

/// A piece of the input as messages quote it: in backticks, and cut if long.
pub(super) fn quoted(piece: &str) -> String {
    match piece.char_indices().nth(40) {
        Some((cut, _)) => format!("`{}…`", printable(&piece[..cut])),
        None => format!("`{}`", printable(piece)),
    }
}

/// Whether a terminal would act on the character, or hide it, rather than show it.
pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(character, '\u{61c}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

fn printable(text: &str) -> String {
    let shown = |character| match character {
        '\t' | '\n' => ' ',
        _ if is_unprintable(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(shown).collect()
}

/// The part of the line around `place`, and where `place` lies in it.
fn excerpt(text: &str, place: Place) -> (String, Range<usize>) {
    let before = text[..place.start()].rsplit('\n').next().unwrap_or_default();
    let after = text[place.start()..].split('\n').next().unwrap_or_default();
    let from = before.char_indices().nth_back(WINDOW).map_or(0, |(at, _)| at);
    let until = after.char_indices().nth(WINDOW).map_or(after.len(), |(at, _)| at);
    let (marked, rest) = after[..until].split_at(until.min(place.end() - place.start()));

    let mut excerpt = String::from(if from > 0 { "..." } else { "" }) + &printable(&before[from..]);
    let start = excerpt.len();
    excerpt += &printable(marked);
    let marked = start..excerpt.len();
    excerpt += &printable(rest);
    excerpt += if until < after.len() { "..." } else { "" };
    (excerpt, marked)
}

/// Why a text could not be read, and where.
///
/// It displays as one line; [`render`](SyntaxError::render) also shows the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    line: usize,
    column: usize,
    message: String,
    help: Option<String>,
    excerpt: String,
    marked: Range<usize>,
}

impl SyntaxError {
    /// The line of the cause, counted from 1.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column of the cause, counted in characters from 1.
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// How many characters of its line the cause covers, up to about fifty.
    pub fn width(&self) -> usize {
        self.0.excerpt[self.0.marked.clone()].chars().count()
    }

    pub(super) fn moved_down(mut self, lines: usize) -> SyntaxError {
        self.0.line += lines;
        self
    }

    /// What is wrong, without the position.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it, where the message does not say.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// Several lines that start with `error:` and show the source line with carets under the
    /// cause. `origin` names the input, and `color` allows ANSI styles.
    pub fn render(&self, origin: &str, color: bool) -> String {
        let Details { line, column, message, help, excerpt, marked } = &*self.0;
        let origin = printable(origin);
        let caret = AnnotationKind::Primary.span(marked.clone());
        let snippet = Snippet::source(excerpt).path(&origin).line_start(*line).annotation(caret);
        let title = Level::ERROR.primary_title(message);
        let report = match excerpt.is_empty() {
            true => title.element(Origin::path(&origin)),
            false => title.element(snippet),
        };
        let report = report.elements(help.as_deref().map(|help| Level::HELP.message(help)));
        let renderer = if color { Renderer::styled() } else { Renderer::plain() };
        let rendered = renderer.term_width(8 * WINDOW).render(&[report]);
        // The renderer counts columns from the start of the excerpt, which may be a window.
        let counted = excerpt[..marked.start].chars().count() + 1;
        let position = |column| format!("{origin}:{line}:{column}");
        rendered.replacen(&position(counted), &position(*column), 1)
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "line {}, column {}: {}", self.line(), self.column(), self.message())?;
        self.help().map_or(Ok(()), |help| write!(out, "; {help}"))
    }
}

impl std::error::Error for SyntaxError {}
