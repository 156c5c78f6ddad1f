//! An audit as text and as JSON.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Audit, Example, Finding, Shown};
use crate::decide::{FindingKind, Verdict};
use crate::report::{PROSE_WIDTH, counted, heading, part_line, trace_text, wrapped};

/// Open questions beyond this number are only counted, unless everything is asked for.
const UNDECIDED_SHOWN: usize = 20;

impl Audit {
    /// What was audited and with what result, in a sentence of English.
    pub fn meaning(&self) -> String {
        let found = match self.findings.len() {
            0 => "no finding".to_owned(),
            count => counted(count, "finding"),
        };
        let open = match self.undecided.len() {
            0 => String::new(),
            count => format!(", with {} left undecided", counted(count, "question")),
        };
        let has_conflict =
            self.findings.iter().any(|finding| finding.kind == FindingKind::Conflict);
        let aside = if has_conflict {
            " Statements in conflict were set aside before the others were examined."
        } else {
            ""
        };
        format!("{}: {found} in {}{open}.{aside}", heading(self.question), self.subject)
    }

    /// The text report, for about `width` columns. With `usize::MAX` nothing is left out.
    pub fn report(&self, width: usize) -> String {
        let prose = |text: &str| wrapped(text, width.min(PROSE_WIDTH));
        let mut out = format!("{}\n{}", self.verdict(), prose(&self.meaning()));
        out.extend(self.findings.iter().map(|finding| format!("\n{}", finding.report(width))));
        let shown = if width == usize::MAX { usize::MAX } else { UNDECIDED_SHOWN };
        out += if self.undecided.is_empty() { "" } else { "\n" };
        out.extend(
            self.undecided
                .iter()
                .take(shown)
                .map(|doubt| prose(&format!("undecided: {}", doubt.message))),
        );
        if self.undecided.len() > shown {
            out += &format!(
                "... and {} more; --full or --json lists them all\n",
                self.undecided.len() - shown
            );
        }
        for Example { statement, shown: Shown { witness, route }, names } in &self.examples {
            let mut own = witness.clone();
            own.props.retain(|name, _| names.contains(name));
            own.values.retain(|name, _| names.contains(name));
            out += &format!(
                "\nexample for\n{}\n{}",
                part_line(statement, width),
                trace_text(&own, route.as_ref(), width, false)
            );
        }
        out
    }
}

impl Finding {
    fn report(&self, width: usize) -> String {
        let doubt = if self.is_minimal { "" } else { "; some of those below may not be needed" };
        let mut out = wrapped(
            &format!("{}: {}{doubt}", self.kind.name(), self.message),
            width.min(PROSE_WIDTH),
        );
        if self.kind == FindingKind::Conflict {
            out.extend(self.subjects.iter().map(|part| part_line(part, width)));
        }
        out.extend(
            self.causes
                .iter()
                .map(|part| format!("  from{}", &part_line(part, width.saturating_sub(5))[1..])),
        );
        if let Some(Shown { witness, route }) = &self.path {
            out += &format!("\n{}", trace_text(witness, route.as_ref(), width, false));
        }
        out
    }
}

impl fmt::Display for Audit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.report(PROSE_WIDTH).trim_end())
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.report(PROSE_WIDTH).trim_end())
    }
}

impl Serialize for Audit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("verdict", self.verdict().name())?;
        map.serialize_entry("question", self.question.name())?;
        map.serialize_entry("bound", &self.question.bound())?;
        map.serialize_entry("meaning", &self.meaning())?;
        if self.verdict() == Verdict::Unknown {
            map.serialize_entry("reason", "some questions were left undecided")?;
        }
        map.serialize_entry("findings", &self.findings)?;
        map.serialize_entry("undecided", &self.undecided)?;
        map.serialize_entry("examples", &self.examples)?;
        map.end()
    }
}

impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("kind", self.kind.name())?;
        map.serialize_entry("message", &self.message)?;
        map.serialize_entry("subjects", &self.subjects)?;
        map.serialize_entry("about", &self.about)?;
        map.serialize_entry("causes", &self.causes)?;
        map.serialize_entry("minimal", &self.is_minimal)?;
        if let Some(witness) = self.witness() {
            map.serialize_entry("witness", witness)?;
        }
        map.end()
    }
}

impl Serialize for Example {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("statement", &self.statement)?;
        map.serialize_entry("witness", self.witness())?;
        map.end()
    }
}
