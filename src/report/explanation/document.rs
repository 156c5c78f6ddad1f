//! A walk through the proof as sections of blocks, and as text for a terminal.

use unicode_width::UnicodeWidthStr;

use crate::report::PROSE_WIDTH;
use crate::report::drawing::Picture;
use crate::report::text::wrapped;

#[derive(Clone, Debug)]
pub(crate) struct Document {
    pub(super) subject: String,
    pub(super) verdict: &'static str,
    pub(super) sections: Vec<Section>,
    /// The instants that the reader can step through, each with what happens there.
    pub(super) steps: Vec<(usize, String)>,
}

#[derive(Clone, Debug)]
pub(super) struct Section {
    pub title: &'static str,
    pub blocks: Vec<Block>,
    /// Whether it changes as the reader steps.
    pub is_stepped: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Block {
    Text(String),
    Code(String),
    /// Sentences, in which backticks enclose formulas.
    List(Vec<String>),
    Table(Table),
    /// The page shows the picture with its caption, and a terminal the table in its place.
    Figure {
        /// Layouts of the same thing, the preferred one first.
        pictures: Vec<Picture>,
        caption: String,
        table: Option<Table>,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Table {
    pub head: Vec<String>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    /// The step at which it is highlighted.
    pub instant: Option<usize>,
    pub cells: Vec<String>,
}

impl Table {
    pub fn new(head: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Table {
        let rows = rows.into_iter().map(|cells| Row { instant: None, cells }).collect();
        Table { head: head.iter().map(|&title| title.to_owned()).collect(), rows }
    }

    fn text(&self) -> String {
        let rows = || [&self.head].into_iter().chain(self.rows.iter().map(|row| &row.cells));
        let widest = |column: usize| {
            rows().filter_map(|cells| cells.get(column)).map(|cell| cell.width()).max()
        };
        let widths: Vec<usize> = (0..).map_while(widest).collect();
        let line = |cells: &Vec<String>| {
            let padded = cells
                .iter()
                .zip(&widths)
                .map(|(cell, width)| format!("  {cell}{}", " ".repeat(width - cell.width())));
            padded.collect::<String>().trim_end().to_owned() + "\n"
        };
        rows().map(line).collect()
    }
}

impl Document {
    /// The verdict comes first, alone on its line.
    pub fn text(&self) -> String {
        let mut out = format!("{}\n", self.verdict);
        let printed = self.sections.iter().map(|section| {
            (section.title, section.blocks.iter().filter_map(Block::text).collect::<Vec<_>>())
        });
        for (number, (title, blocks)) in (1..).zip(printed.filter(|(_, blocks)| !blocks.is_empty()))
        {
            out += &format!("\n{number}. {title}\n\n{}", blocks.join("\n"));
        }
        out
    }
}

impl Block {
    fn text(&self) -> Option<String> {
        match self {
            Block::Text(text) => Some(wrapped(text, PROSE_WIDTH)),
            Block::Code(code) => Some(code.lines().map(|line| format!("  {line}\n")).collect()),
            Block::List(items) => Some(
                items
                    .iter()
                    .map(|item| {
                        format!(
                            "  - {}\n",
                            wrapped(item, PROSE_WIDTH - 4).trim_end().replace('\n', "\n    ")
                        )
                    })
                    .collect(),
            ),
            Block::Table(table) => Some(table.text()),
            Block::Figure { table, .. } => table.as_ref().map(Table::text),
        }
    }
}
