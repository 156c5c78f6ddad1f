//! The pieces that every picture is made of. Text is monospaced, so that its width is known.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::{Point, Size};

/// The advance of one column at the font size in `style.css`, with a little to spare.
pub(super) const COLUMN: f64 = 8.5;
pub(super) const LINE: f64 = 19.0;
const HEAD_LENGTH: f64 = 9.0;
const HEAD_HALF_WIDTH: f64 = 3.8;

pub(crate) const STYLE: &str = include_str!("style.css");

/// Text as XML and HTML need it, in content and in quoted attributes.
pub(crate) struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            // XML has no way to write these.
            '\0'..='\u{8}' | '\u{b}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => {
                out.write_str("\u{fffd}")
            }
            _ => write!(out, "{character}"),
        })
    }
}

impl fmt::Display for Point {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:.1} {:.1}", self.x, self.y)
    }
}

pub(super) fn text_width(text: &str) -> f64 {
    text.width() as f64 * COLUMN
}

/// The classes that make a page highlight an element at these instants.
pub(crate) fn instant_classes(instants: impl IntoIterator<Item = usize>) -> String {
    instants.into_iter().map(|instant| format!(" at{instant}")).collect()
}

/// A finished picture.
#[derive(Clone, Debug)]
pub(crate) struct Picture {
    pub(super) size: Size,
    pub(super) title: String,
    pub(super) body: String,
}

impl Picture {
    pub fn width(&self) -> f64 {
        self.size.width.ceil()
    }

    pub fn height(&self) -> f64 {
        self.size.height.ceil()
    }

    /// The picture with these lines of text below it.
    pub fn captioned(self, lines: &[String]) -> Picture {
        let (mut canvas, mut size) = (Canvas(self.body), self.size);
        for line in lines {
            canvas.text("quiet left", Point { x: 10.0, y: size.height + LINE / 2.0 }, line);
            size = Size {
                width: size.width.max(text_width(line) + 20.0),
                height: size.height + LINE + 2.0,
            };
        }
        canvas.finish(size, &self.title)
    }

    /// An SVG file of its own.
    pub fn standalone(&self) -> String {
        let paper = "<rect class=\"paper\" width=\"100%\" height=\"100%\"/>";
        self.element(
            " xmlns=\"http://www.w3.org/2000/svg\"",
            &format!("<style>\n{STYLE}</style>\n{paper}\n"),
        )
    }

    /// An element for a page that has [`STYLE`].
    pub fn inline(&self) -> String {
        self.element("", "")
    }

    fn element(&self, attributes: &str, head: &str) -> String {
        let (width, height) = (self.width(), self.height());
        format!(
            "<svg{attributes} class=\"cltlb\" role=\"img\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\">\n<title>{}</title>\n{head}{}</svg>\n",
            Escaped(&self.title),
            self.body
        )
    }
}

/// Elements in the order in which they are painted.
#[derive(Default)]
pub(super) struct Canvas(String);

impl Canvas {
    pub fn finish(self, size: Size, title: &str) -> Picture {
        Picture { size, title: title.to_owned(), body: self.0 }
    }

    pub fn group(&mut self, class: &str, draw: impl FnOnce(&mut Canvas)) {
        self.0 += &format!("<g class=\"{class}\">\n");
        draw(self);
        self.0 += "</g>\n";
    }

    /// One line, centred on `at` unless the class says otherwise.
    pub fn text(&mut self, class: &str, at: Point, text: &str) {
        let (x, y, text) = (at.x, at.y + 4.8, Escaped(text));
        self.0 += &format!("<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\">{text}</text>\n");
    }

    pub fn rectangle(&mut self, class: &str, centre: Point, size: Size, radius: f64) {
        let Size { width, height } = size;
        let (x, y) = (centre.x - width / 2.0, centre.y - height / 2.0);
        self.0 += &format!(
            "<rect class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" \
             height=\"{height:.1}\" rx=\"{radius}\"/>\n"
        );
    }

    /// A circle, or a stretched one.
    pub fn pill(&mut self, class: &str, centre: Point, size: Size) {
        self.rectangle(class, centre, size, size.width.min(size.height) / 2.0);
    }

    pub fn path(&mut self, class: &str, outline: &str) {
        self.0 += &format!("<path class=\"{class}\" d=\"{outline}\"/>\n");
    }

    /// A path that ends in an arrowhead at `tip`, coming from the direction of `from`. `outline` is
    /// given the point where the line must stop.
    pub fn arrow(&mut self, from: Point, tip: Point, outline: impl FnOnce(Point) -> String) {
        let length = from.distance(tip).max(f64::EPSILON);
        let (along, across) = ((from.x - tip.x) / length, (from.y - tip.y) / length);
        let base = tip.moved(along * HEAD_LENGTH, across * HEAD_LENGTH);
        let [left, right] = [HEAD_HALF_WIDTH, -HEAD_HALF_WIDTH]
            .map(|side| base.moved(-across * side, along * side));
        self.path("line", &outline(base));
        self.path("head", &format!("M{tip}L{left}L{right}Z"));
    }
}
