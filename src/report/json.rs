//! An answer as a JSON object. Keys may be added; none changes its meaning.

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::decide::{Answer, Asked};
use crate::logic::{Question, Tail};

impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        let (question, bound) = match (self.question(), self.asked) {
            (Some(question), _) => (question.name(), question.bound()),
            (None, Asked::Reach { transitions }) => ("reach", transitions),
            (None, Asked::Invariant { transitions }) => ("invariant", transitions),
            (None, _) => ("eval", None),
        };
        map.serialize_entry("verdict", self.verdict().name())?;
        if let Some((name, line)) = &self.property {
            map.serialize_entry("property", name)?;
            map.serialize_entry("line", line)?;
        }
        map.serialize_entry("question", question)?;
        map.serialize_entry("bound", &bound)?;
        if let Some(Question::Partial { tail, .. }) = self.question() {
            map.serialize_entry("tail", if tail == Tail::Free { "free" } else { "consistent" })?;
        }
        map.serialize_entry("meaning", &self.meaning())?;
        if let Some(reason) = self.reason() {
            map.serialize_entry("reason", &reason.to_string())?;
            map.serialize_entry("partial_bound", &self.partial_bound())?;
        }
        if let Asked::Eval(Some(evaluation)) = self.asked {
            map.serialize_entry("formula_holds", &evaluation.formula)?;
            map.serialize_entry("negation_holds", &evaluation.negation)?;
        }
        if self.is_certified {
            map.serialize_entry("certified", &true)?;
        }
        if let Some(has_run) = self.has_run {
            map.serialize_entry("has_run", &has_run)?;
        }
        if !self.warnings().is_empty() {
            map.serialize_entry("warnings", self.warnings())?;
        }
        if let Some(core) = self.core() {
            map.serialize_entry("core", core.parts())?;
            map.serialize_entry("minimal", &core.doubt().is_none())?;
        }
        if let Some(states) = self.states() {
            map.serialize_entry("states", states)?;
        }
        if let Some(witness) = self.witness() {
            map.serialize_entry("witness", witness)?;
        }
        map.end()
    }
}
