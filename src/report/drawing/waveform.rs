//! A witness as a waveform: one signal a row, one instant a column.

use std::ops::Range;

use super::svg::{Canvas, LINE, Picture, instant_classes, text_width};
use super::{Point, Size};

const HEADER: f64 = 28.0;
const LEAST_PITCH: f64 = 46.0;

/// The entries of a row, one for each column from the first. It ends where they do.
#[derive(Clone, Debug)]
pub(crate) enum Signal {
    Bits(Vec<bool>),
    /// Each value as text, and roughly as a number for its height.
    Numbers(Vec<(String, f64)>),
    Names(Vec<String>),
}

#[derive(Clone, Debug)]
pub(crate) struct Waveform {
    pub columns: Range<usize>,
    /// Later instants are shaded.
    pub bound: usize,
    /// The instants that repeat, if they are among the columns.
    pub repeated: Option<Range<usize>>,
    /// By column, if they are not just its number.
    pub times: Vec<String>,
    /// The columns of each stretch, and what to say of it. Inner ones come first.
    pub stretches: Vec<(Range<usize>, String)>,
    pub signals: Vec<(String, Signal)>,
}

impl Signal {
    fn height(&self) -> f64 {
        match self {
            Signal::Bits(_) | Signal::Names(_) => 32.0,
            Signal::Numbers(_) => 64.0,
        }
    }

    fn widest_entry(&self) -> f64 {
        match self {
            Signal::Bits(_) => 0.0,
            Signal::Numbers(values) => {
                values.iter().map(|(text, _)| text_width(text)).fold(0.0, f64::max)
            }
            Signal::Names(names) => {
                names.iter().map(|name| text_width(name) + 8.0).fold(0.0, f64::max)
            }
        }
    }

    /// `corner` is the upper left of the row's first column.
    fn draw(&self, canvas: &mut Canvas, corner: Point, pitch: f64) {
        let middle = |column: usize, down: f64| corner.moved((column as f64 + 0.5) * pitch, down);
        let depths: Vec<f64> = match self {
            Signal::Bits(bits) => {
                for column in (0..bits.len()).filter(|&column| bits[column]) {
                    canvas.rectangle(
                        "high",
                        middle(column, 16.0),
                        Size { width: pitch, height: 18.0 },
                        0.0,
                    );
                }
                bits.iter().map(|&high| if high { 7.0 } else { 25.0 }).collect()
            }
            Signal::Numbers(values) => {
                let heights = || values.iter().map(|(_, height)| height.clamp(-1e300, 1e300));
                let (least, most) =
                    (heights().fold(f64::MAX, f64::min), heights().fold(f64::MIN, f64::max));
                let share = |height: f64| {
                    if most > least { (height - least) / (most - least) } else { 0.5 }
                };
                let depths: Vec<f64> =
                    heights().map(|height| 57.0 - 34.0 * share(height)).collect();
                for (column, ((text, _), depth)) in values.iter().zip(&depths).enumerate() {
                    canvas.text("value", middle(column, depth - LINE / 2.0 - 1.0), text);
                }
                depths
            }
            Signal::Names(names) => {
                for (column, name) in names.iter().enumerate() {
                    canvas.rectangle(
                        "shape",
                        middle(column, 16.0),
                        Size { width: pitch - 4.0, height: 22.0 },
                        6.0,
                    );
                    canvas.text("value", middle(column, 16.0), name);
                }
                return;
            }
        };
        let Some(&first) = depths.first() else { return };
        let steps = depths.iter().map(|depth| format!("V{:.1}h{pitch:.1}", corner.y + depth));
        canvas.path("line", &format!("M{}{}", corner.moved(0.0, first), steps.collect::<String>()));
    }
}

impl Waveform {
    pub fn draw(&self) -> Picture {
        let names = self.signals.iter().map(|(name, _)| text_width(name));
        let left = names.fold(text_width("time"), f64::max) + 14.0;
        let entries = self.signals.iter().map(|(_, signal)| signal.widest_entry());
        let labels =
            self.stretches.iter().map(|(columns, label)| text_width(label) / columns.len() as f64);
        let entries = entries.chain(self.times.iter().map(|time| text_width(time))).chain(labels);
        let pitch = LEAST_PITCH
            .max(entries.fold(text_width(&self.columns.end.to_string()), f64::max) + 10.0);
        let edge = |instant: usize| left + (instant - self.columns.start) as f64 * pitch;
        let bottom = HEADER + self.signals.iter().map(|(_, signal)| signal.height()).sum::<f64>();

        let mut canvas = Canvas::default();
        canvas.text("quiet right", Point { x: left - 10.0, y: HEADER / 2.0 }, "time");
        for instant in self.columns.clone() {
            let centre = Point { x: edge(instant) + pitch / 2.0, y: bottom / 2.0 };
            let size = Size { width: pitch, height: bottom };
            canvas.group(&format!("instant quiet{}", instant_classes([instant])), |canvas| {
                canvas.rectangle("band", centre, size, 0.0);
                if instant > self.bound {
                    canvas.rectangle("shade", centre, size, 0.0);
                }
                canvas.rectangle("rule", centre, size, 0.0);
                let time = self.times.get(instant).cloned().unwrap_or_else(|| instant.to_string());
                canvas.text("time", Point { y: HEADER / 2.0, ..centre }, &time);
            });
        }
        let mut corner = Point { x: left, y: HEADER };
        for (name, signal) in &self.signals {
            canvas.text("right", corner.moved(-10.0, signal.height() / 2.0), name);
            signal.draw(&mut canvas, corner, pitch);
            corner.y += signal.height();
        }
        let mut size = Size { width: edge(self.columns.end) + 4.0, height: bottom + 2.0 };
        // Inner stretches come first, and each arrow lies below those that it spans.
        let repeated = self.repeated.iter().map(|columns| (columns, "loop"));
        let arrows =
            self.stretches.iter().map(|(columns, label)| (columns, label.as_str())).chain(repeated);
        let mut depths = vec![0; self.columns.end];
        for (columns, label) in arrows {
            let depth = depths[columns.clone()].iter().copied().max().unwrap_or(0);
            depths[columns.clone()].fill(depth + 1);
            let top = bottom + f64::from(depth) * 2.0 * LINE;
            draw_loop(&mut canvas, edge(columns.start) + 6.0, edge(columns.end) - 6.0, top, label);
            size.height = size.height.max(top + 2.0 + 2.0 * LINE);
        }
        canvas.finish(size, "The witness as a waveform")
    }
}

fn draw_loop(canvas: &mut Canvas, left: f64, right: f64, top: f64, label: &str) {
    let (turn, tip) = (Point { x: left, y: top + 17.0 }, Point { x: left, y: top + 2.0 });
    canvas.group("quiet", |canvas| {
        canvas
            .arrow(turn, tip, |end| format!("M{right:.1} {:.1}V{:.1}L{turn}L{end}", tip.y, turn.y));
        canvas.text("loop", Point { x: (left + right) / 2.0, y: turn.y + 11.0 }, label);
    });
}
