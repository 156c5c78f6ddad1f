//! Results as Markdown and as tab-separated values.

use std::collections::BTreeMap;

use crate::Results;
use crate::contestant::Run;

pub fn seconds(run: &Run) -> String {
    match run {
        Run::Solved { took, .. } => format!("{:.3}", took.as_secs_f64()),
        Run::Unsolved => "-".to_owned(),
        Run::Failed => "failed".to_owned(),
        Run::Skipped => "n/a".to_owned(),
    }
}

/// Cases solved and PAR-2 for each family and for all, and the peak memory of those that tell it.
pub fn by_family(results: &Results) -> String {
    let mut families: BTreeMap<&str, Vec<&[Run]>> = BTreeMap::new();
    for (case, runs) in &results.rows {
        families.entry(&case.family).or_default().push(runs);
    }
    let all: Vec<&[Run]> = results.rows.iter().map(|(_, runs)| &runs[..]).collect();
    let columns = 0..results.names.len();
    let timeout = results.timeout.as_secs_f64();

    let mut out = heading(&["family", "cases"], &results.names);
    for (family, rows) in families.iter().chain([(&"**all**", &all)]) {
        let score = |column: usize| {
            let times = rows.iter().map(|runs| runs[column].seconds());
            let solved = times.clone().flatten().count();
            let par2: f64 = times.map(|time| time.unwrap_or(2.0 * timeout)).sum();
            format!("{solved} ({par2:.1} s)")
        };
        out += &row(&[family, &rows.len().to_string()], columns.clone().map(score));
    }
    let peak = |column: usize| {
        let peaks = all.iter().filter_map(|runs| match runs[column] {
            Run::Solved { peak_bytes, .. } => peak_bytes,
            _ => None,
        });
        peaks.max().map(|bytes| format!("{} MiB", bytes >> 20)).unwrap_or_default()
    };
    out += &row(&["peak memory when solved", ""], columns.map(peak));
    out + &format!(
        "\nCases solved within {timeout} s each, and in brackets PAR-2: the total time, with each \
         other case counted as twice the limit.\n"
    )
}

/// The seconds of each case.
pub fn by_case(results: &Results) -> String {
    let mut out = heading(&["input", "K", "verdict"], &results.names);
    for (case, runs) in &results.rows {
        let verdict = runs.iter().find_map(Run::verdict).unwrap_or("?");
        let bound = case.value_of("-k").unwrap_or_default();
        out += &row(&[&case.family, bound, verdict], runs.iter().map(seconds));
    }
    out + &format!("\nSeconds; - means no answer within {} s.\n", results.timeout.as_secs())
}

pub fn every_run(results: &Results) -> String {
    let mut out = format!("family\tcase\texpected\t{}\n", results.names.join("\t"));
    for (case, runs) in &results.rows {
        let cell = |run: &Run| match run.verdict() {
            Some(verdict) => format!("{verdict} {}", seconds(run)),
            None => seconds(run),
        };
        let cells: Vec<String> = runs.iter().map(cell).collect();
        let expected = case.expected.as_deref().unwrap_or("?");
        out += &format!("{}\t{}\t{expected}\t{}\n", case.family, case.name(), cells.join("\t"));
    }
    out
}

fn heading(labels: &[&str], names: &[String]) -> String {
    let rules = "| --- ".repeat(labels.len()) + &"| ---: ".repeat(names.len());
    row(labels, names.iter().cloned()) + &rules + "|\n"
}

fn row(labels: &[&str], cells: impl Iterator<Item = String>) -> String {
    format!("| {} | {} |\n", labels.join(" | "), cells.collect::<Vec<_>>().join(" | "))
}
