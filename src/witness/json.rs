//! Witnesses to and from JSON. Numbers are written as strings, so that no reader rounds them.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;

use serde::de::{self, DeserializeOwned, IgnoredAny, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

use super::enumerations::{Entries, Entry};
use super::error::WitnessError::{self, Malformed};
use super::{Enumerations, Rows, Shape, Stretch, Witness, WitnessKind, validate};
use crate::logic::{Number, Symbols, Tail};

impl Witness {
    /// The witness as one line of JSON. Its [`Serialize`] implementation gives the same object.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("every key is a string")
    }

    /// Reads a witness, or an answer in JSON that has one under `witness`. Unknown keys are ignored.
    ///
    /// ```
    /// let text = r#"{"kind": "lasso", "start": 0, "length": 1, "loop": 0,
    ///                "values": {"x": ["1"]}, "drift": {"x": ["1/2"]}}"#;
    /// let witness = cltlb::Witness::from_json(text)?;
    /// assert_eq!(witness.value("x", 1000), Some(501.into()));
    /// # Ok::<(), cltlb::WitnessError>(())
    /// ```
    pub fn from_json(text: &str) -> Result<Witness, WitnessError> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        if !text.trim_start().starts_with('{') {
            return Err(Malformed("expected a JSON object, such as the output of `--json`".into()));
        }
        let fields = match parse::<Outline>(text)? {
            Outline { witness: Some(_), .. } => parse::<Answer>(text)?.witness,
            Outline { verdict: Some(verdict), .. } => {
                return Err(Malformed(format!("the answer {verdict:?} comes with no witness")));
            }
            Outline { .. } => parse::<Fields>(text)?,
        };
        let witness = fields.into_witness()?;
        validate::well_formed(&witness)?;
        Ok(witness)
    }
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, WitnessError> {
    serde_json::from_str(text).map_err(|error| Malformed(error.to_string()))
}

/// Enough of an object to tell an answer from a bare witness.
#[derive(Deserialize)]
struct Outline {
    witness: Option<IgnoredAny>,
    verdict: Option<String>,
}

#[derive(Deserialize)]
struct Answer {
    witness: Fields,
}

#[derive(Deserialize)]
#[serde(expecting = "a witness object")]
struct Fields {
    kind: String,
    start: Option<Value>,
    length: Option<Value>,
    #[serde(rename = "loop")]
    loop_start: Option<Value>,
    bound: Option<Value>,
    tail: Option<String>,
    #[serde(default)]
    props: BTreeMap<String, Vec<bool>>,
    #[serde(default)]
    values: Entries,
    #[serde(default)]
    drift: Rows,
    rates: Option<Vec<Number>>,
    #[serde(default)]
    feedback: Vec<Number>,
    drifts: Option<Vec<Rows>>,
    #[serde(default)]
    stretches: Vec<StretchFields>,
    #[serde(default)]
    windows: Vec<Entries>,
}

#[derive(Deserialize, Serialize)]
#[serde(expecting = "a stretch with `first`, `last` and `count`")]
struct StretchFields {
    first: Value,
    last: Value,
    count: Number,
    #[serde(default)]
    change: BTreeMap<String, Number>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    growth: Vec<Number>,
}

impl StretchFields {
    fn of(stretch: &Stretch) -> StretchFields {
        let Stretch { columns, count, change, growth } = stretch.clone();
        StretchFields {
            first: columns.start.into(),
            last: (columns.end - 1).into(),
            count,
            change,
            growth,
        }
    }

    fn into_stretch(self) -> Result<Stretch, WitnessError> {
        let StretchFields { first, last, count, change, growth } = self;
        let column = |key, value| {
            whole::<usize>(key, Some(value), "an integer, 0 or more").map(Option::unwrap_or_default)
        };
        let columns = column("first", first)?..column("last", last)?.saturating_add(1);
        Ok(Stretch { columns, count, change, growth })
    }
}

impl Fields {
    fn into_witness(self) -> Result<Witness, WitnessError> {
        let Some(kind) = WitnessKind::ALL.into_iter().find(|kind| kind.name() == self.kind) else {
            let known = WitnessKind::ALL.map(WitnessKind::name).join(", ");
            return Err(Malformed(format!(
                "`kind` is {:?}, but must be one of {known}",
                self.kind
            )));
        };
        let missing = |key: &str| Malformed(format!("the kind {kind} needs the key `{key}`"));
        let start = whole("start", self.start, "an integer, 0 or less")?.unwrap_or(0);
        let count = |key, value| whole(key, value, "an integer, 0 or more");
        let length = count("length", self.length)?.ok_or_else(|| missing("length"))?;
        let loop_start = count("loop", self.loop_start)?.ok_or_else(|| missing("loop"));
        let (enumerations, mut windows) =
            Enumerations::read(self.windows.into_iter().chain([self.values]).collect());
        let values = windows.pop().unwrap_or_default();
        let is_stretched = kind.is_stretched();
        if is_stretched == self.stretches.is_empty() {
            let needs = if is_stretched { "needs at least one entry in" } else { "has no" };
            return Err(Malformed(format!("the kind {kind} {needs} `stretches`")));
        }
        let stretches = self.stretches.into_iter().map(StretchFields::into_stretch);
        let mut stretches: Vec<Stretch> = stretches.collect::<Result<_, _>>()?;
        stretches.sort_by_key(|stretch| (stretch.columns.start, Reverse(stretch.columns.end)));
        let shape = match kind {
            WitnessKind::Lasso => Shape::Lasso { loop_start: loop_start?, drift: self.drift },
            WitnessKind::Stretched if self.rates.is_none() && self.drifts.is_none() => {
                Shape::Lasso { loop_start: loop_start?, drift: self.drift }
            }
            WitnessKind::Accelerating
            | WitnessKind::Converging
            | WitnessKind::Recurrent
            | WitnessKind::Stretched => Shape::Recurrence {
                feedback: self.feedback,
                loop_start: loop_start?,
                rates: self.rates.ok_or_else(|| missing("rates"))?,
                drifts: self.drifts.ok_or_else(|| missing("drifts"))?,
            },
            WitnessKind::Partial => Shape::Partial {
                bound: count("bound", self.bound)?.ok_or_else(|| missing("bound"))?,
                loop_start: loop_start?,
                tail: self.tail.as_deref().map_or(Ok(Tail::Consistent), tail_named)?,
                windows,
            },
            WitnessKind::BoundedLasso => Shape::BoundedLasso { loop_start: loop_start? },
            WitnessKind::BoundedPath => Shape::BoundedPath,
            WitnessKind::Finite | WitnessKind::StretchedFinite => Shape::Finite,
            WitnessKind::Path | WitnessKind::StretchedPath => Shape::Path,
        };
        let witness =
            Witness { shape, start, length, props: self.props, values, enumerations, stretches };
        if witness.kind() != kind {
            return Err(Malformed(format!("`rates` do not fit the kind {kind}")));
        }
        Ok(witness)
    }
}

/// The integer under `key`. Left to serde, an error would name a Rust type instead of the key.
fn whole<T: DeserializeOwned>(
    key: &str,
    value: Option<Value>,
    wanted: &str,
) -> Result<Option<T>, WitnessError> {
    let Some(mut value) = value else { return Ok(None) };
    // Many tools write every number as a float. Below 2^53 a whole one is exact.
    if let Some(float) = value.as_f64().filter(|float| float.fract() == 0.0 && float.abs() < 9e15) {
        value = Value::from(float as i64);
    }
    T::deserialize(&value).map(Some).map_err(|_| {
        let found = match value {
            Value::String(_) => "a string".to_owned(),
            Value::Array(_) => "a list".to_owned(),
            Value::Object(_) => "an object".to_owned(),
            short => short.to_string(),
        };
        Malformed(format!("`{key}` is {found}, but must be {wanted}"))
    })
}

fn tail_name(tail: Tail) -> &'static str {
    match tail {
        Tail::Consistent => "consistent",
        Tail::Free => "free",
    }
}

fn tail_named(name: &str) -> Result<Tail, WitnessError> {
    let tail = [Tail::Consistent, Tail::Free].into_iter().find(|&tail| tail_name(tail) == name);
    tail.ok_or_else(|| Malformed(format!("`tail` is {name:?}, but must be consistent or free")))
}

impl Serialize for Witness {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("kind", self.kind().name())?;
        map.serialize_entry("start", &self.start)?;
        map.serialize_entry("length", &self.length)?;
        if let Some(loop_start) = self.loop_column() {
            map.serialize_entry("loop", &loop_start)?;
        }
        map.serialize_entry("props", &self.props)?;
        map.serialize_entry("values", &Shown(self, &self.values))?;
        match &self.shape {
            Shape::Lasso { drift, .. } => map.serialize_entry("drift", drift)?,
            Shape::Recurrence { rates, feedback, drifts, .. } => {
                map.serialize_entry("rates", rates)?;
                if !feedback.is_empty() {
                    map.serialize_entry("feedback", feedback)?;
                }
                map.serialize_entry("drifts", drifts)?;
            }
            Shape::Partial { bound, tail, windows, .. } => {
                map.serialize_entry("bound", bound)?;
                map.serialize_entry("tail", tail_name(*tail))?;
                map.serialize_entry(
                    "windows",
                    &Vec::from_iter(windows.iter().map(|rows| Shown(self, rows))),
                )?;
            }
            Shape::BoundedLasso { .. } | Shape::BoundedPath | Shape::Finite | Shape::Path => {}
        }
        if !self.stretches.is_empty() {
            map.serialize_entry(
                "stretches",
                &Vec::from_iter(self.stretches.iter().map(StretchFields::of)),
            )?;
        }
        map.end()
    }
}

/// Rows of a witness, with names for the values of enumerations.
struct Shown<'a>(&'a Witness, &'a Rows);

impl Serialize for Shown<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Shown(witness, rows) = self;
        serializer.collect_map(rows.iter().map(|(name, row)| {
            (name, Vec::from_iter(row.iter().map(|value| witness.text(name, value))))
        }))
    }
}

impl<'de> Deserialize<'de> for Entry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Entry, D::Error> {
        deserializer.deserialize_any(NumberOrName)
    }
}

struct NumberOrName;

impl Visitor<'_> for NumberOrName {
    type Value = Entry;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        ExactNumber.expecting(out)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Entry, E> {
        if Symbols::may_name_a_value(text) {
            return Ok(Entry::Name(text.to_owned()));
        }
        ExactNumber.visit_str(text).map(Entry::Number)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Entry, E> {
        ExactNumber.visit_i64(value).map(Entry::Number)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Entry, E> {
        ExactNumber.visit_u64(value).map(Entry::Number)
    }
}

/// A string such as `"-7/3"`.
impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A string that [`Number::parse`] reads, or an integer. A float is refused: it may be rounded.
impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Number, D::Error> {
        deserializer.deserialize_any(ExactNumber)
    }
}

struct ExactNumber;

impl Visitor<'_> for ExactNumber {
    type Value = Number;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(r#"an exact number in a string, such as "-12", "0.25" or "7/3""#)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Number, E> {
        Number::parse(text).ok_or_else(|| E::invalid_value(de::Unexpected::Str(text), &self))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Number, E> {
        Ok(Number::from(value))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Number, E> {
        Ok(Number::from_i128(value.into()))
    }
}
