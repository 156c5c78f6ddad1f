//! The walk as one page that loads nothing and runs no script.
//!
//! Each step is a radio button. While the one for instant n is checked, a style rule gives the
//! elements of the class `at<n>` the custom properties that highlight them.

use super::document::{Block, Document, Section, Table};
use crate::report::drawing::{Escaped, Picture, STYLE, instant_classes};

const PAGE_STYLE: &str = include_str!("page.css");
const HIGHLIGHT: &str = "--now: #1d4ed8; --now-width: 3; --now-fill: #dbeafe; --now-display: flex";
/// A picture shrinks to this share of its size at most; then it scrolls.
const LEAST_SCALE: f64 = 0.56;
const LEGIBLE_SCALE: f64 = 0.75;
const MOST_SCALE: f64 = 1.25;
/// The room for a picture, in pixels.
const LAPTOP: f64 = 1088.0;
const PHONE: f64 = 360.0;
const SCREEN_HEIGHT: f64 = 680.0;

impl Document {
    pub fn html(&self) -> String {
        let mut body = String::new();
        let mut numbers = 1..;
        for run in self.sections.chunk_by(|one, next| one.is_stepped == next.is_stepped) {
            let sections: String = run
                .iter()
                .zip(&mut numbers)
                .map(|(section, number)| section.html(number))
                .collect();
            let stepper = if run[0].is_stepped { self.stepper() } else { String::new() };
            body += &format!("<div>\n{stepper}{sections}</div>\n");
        }
        let rule = |(instant, _): &(usize, String)| {
            format!("main:has(#step{instant}:checked) .at{instant} {{ {HIGHLIGHT} }}\n")
        };
        let rules: String = self.steps.iter().map(rule).collect();
        let (subject, verdict) = (Escaped(&self.subject), self.verdict);
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
             <title>{verdict}: {subject}</title>\n<style>\n{PAGE_STYLE}{STYLE}{rules}</style>\n</head>\n\
             <body>\n<main>\n<h1><code>{subject}</code> <span class=\"verdict\">{verdict}</span></h1>\n\
             {body}</main>\n</body>\n</html>\n"
        )
    }

    fn stepper(&self) -> String {
        if self.steps.is_empty() {
            return String::new();
        }
        let (mut buttons, mut captions) = (String::new(), String::new());
        for (place, (instant, caption)) in self.steps.iter().enumerate() {
            let checked = if place == 0 { " checked" } else { "" };
            buttons += &format!(
                "<label><input type=\"radio\" name=\"step\" id=\"step{instant}\"{checked}><span>{instant}</span></label>\n"
            );
            let link = |class: &str, sign: &str, to: Option<usize>| match to
                .and_then(|to| self.steps.get(to))
            {
                Some((to, _)) => format!(
                    "<label class=\"{class}\" for=\"step{to}\" title=\"{class} instant\">{sign}</label>"
                ),
                None => format!("<span class=\"{class}\">{sign}</span>"),
            };
            captions += &format!(
                "<p class=\"step at{instant}\">{}{}<span class=\"caption\">{}</span></p>\n",
                link("previous", "←", place.checked_sub(1)),
                link("next", "→", Some(place + 1)),
                Escaped(caption)
            );
        }
        format!(
            "<nav>\n<div role=\"radiogroup\" aria-label=\"Instant\">\n<b>Instant</b>\n{buttons}</div>\n{captions}</nav>\n"
        )
    }
}

impl Section {
    fn html(&self, number: usize) -> String {
        let blocks: String = self.blocks.iter().map(Block::html).collect();
        format!("<section>\n<h2>{number}. {}</h2>\n{blocks}</section>\n", self.title)
    }
}

impl Block {
    fn html(&self) -> String {
        match self {
            Block::Text(text) => format!("<p>{}</p>\n", Escaped(text)),
            Block::Code(code) => format!("<pre>{}</pre>\n", Escaped(code)),
            Block::List(items) => {
                let piece = |(at, piece): (usize, &str)| match at % 2 {
                    0 => Escaped(piece).to_string(),
                    _ => format!("<code>{}</code>", Escaped(piece)),
                };
                let item = |item: &String| {
                    format!(
                        "<li>{}</li>\n",
                        item.split('`').enumerate().map(piece).collect::<String>()
                    )
                };
                format!("<ul>\n{}</ul>\n", items.iter().map(item).collect::<String>())
            }
            Block::Table(table) => table.html(),
            Block::Figure { pictures, caption, .. } => {
                format!(
                    "<figure>\n{}<figcaption>{}</figcaption>\n</figure>\n",
                    layouts(pictures),
                    Escaped(caption)
                )
            }
        }
    }
}

/// The first layout that fits a laptop, and for a phone another if that one is too wide there.
fn layouts(pictures: &[Picture]) -> String {
    let [wide, narrow] = [LAPTOP, PHONE].map(|room| {
        let excess = |&at: &usize| (pictures[at].width() * LEGIBLE_SCALE - room).max(0.0) as usize;
        (0..pictures.len()).min_by_key(excess).unwrap_or(0)
    });
    let shown = |class: &str, picture: &Picture| {
        let largest = (SCREEN_HEIGHT / picture.height()).clamp(LEGIBLE_SCALE, MOST_SCALE);
        let [least, most] = [LEAST_SCALE, largest].map(|scale| (picture.width() * scale).round());
        let style = format!("min-width: {least}px; max-width: {most}px");
        format!(
            "<div class=\"scrolls{class}\"><div style=\"{style}\">\n{}</div></div>\n",
            picture.inline()
        )
    };
    if wide == narrow {
        return shown("", &pictures[wide]);
    }
    shown(" wide", &pictures[wide]) + &shown(" narrow", &pictures[narrow])
}

impl Table {
    fn html(&self) -> String {
        let cells = |tag: &str, cells: &[String]| -> String {
            cells
                .iter()
                .map(|cell| {
                    format!("<{tag}>{}</{tag}>", Escaped(cell).to_string().replace(',', ",<wbr>"))
                })
                .collect()
        };
        let rows = self.rows.iter().map(|row| {
            format!(
                "<tr class=\"row{}\">{}</tr>\n",
                instant_classes(row.instant),
                cells("td", &row.cells)
            )
        });
        let (head, rows) = (cells("th", &self.head), rows.collect::<String>());
        format!("<div class=\"scrolls\"><table>\n<tr>{head}</tr>\n{rows}</table></div>\n")
    }
}
