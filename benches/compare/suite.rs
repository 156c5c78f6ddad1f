//! The cases to run.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Result;

pub struct Case {
    pub family: String,
    pub expected: Option<String>,
    /// The words of the `cltlb` command that come before the input.
    pub args: Vec<String>,
    pub input: Input,
}

pub enum Input {
    File(PathBuf),
    Formula(String),
}

impl Case {
    pub fn name(&self) -> String {
        format!("{} {}", self.args.join(" "), self.input_args().join(" "))
    }

    pub fn input_args(&self) -> Vec<String> {
        match &self.input {
            Input::File(path) => vec![path.display().to_string()],
            Input::Formula(text) => vec!["-f".to_owned(), text.clone()],
        }
    }

    pub fn has(&self, flag: &str) -> bool {
        self.args.iter().any(|word| word == flag)
    }

    pub fn value_of(&self, option: &str) -> Option<&str> {
        self.args.windows(2).find(|pair| pair[0] == option).map(|pair| pair[1].as_str())
    }
}

pub fn load(path: &Path, args: &str) -> Result<Vec<Case>> {
    let cases = if path.is_dir() { folder(path, args) } else { table(path) };
    Ok(cases.map_err(|error| format!("{}: {error}", path.display()))?)
}

/// The bounded question on each fixture with arithmetic, at each of `bounds`.
pub fn fixtures(bounds: &[usize]) -> Vec<Case> {
    let questions = [
        ("buffer", "buffer.cltl", None),
        ("tickets", "tickets.cltl", None),
        ("service", "service.cltl", None),
        ("buffer overflows", "buffer.kripke", Some("F count > 3")),
        ("tickets collide", "tickets.kripke", Some("F (critical1 & critical2)")),
        ("service overcounts", "service.kripke", Some("F served + dropped > accepted")),
    ];
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures");
    let mut cases = Vec::new();
    for (family, file, property) in questions {
        for bound in bounds {
            let mut args =
                ["sat", "--bounded", "-k", &bound.to_string()].map(String::from).to_vec();
            args.extend(property.into_iter().flat_map(|text| ["-f", text]).map(String::from));
            let input = Input::File(folder.join(file));
            cases.push(Case { family: family.to_owned(), expected: None, args, input });
        }
    }
    cases
}

fn folder(path: &Path, args: &str) -> Result<Vec<Case>> {
    let mut entries =
        fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    entries.sort();
    let family = path.file_name().unwrap_or_default().to_string_lossy();
    let mut cases = Vec::new();
    for entry in entries {
        if entry.is_dir() {
            cases.extend(folder(&entry, args)?);
        } else {
            let (family, input) = (family.to_string(), Input::File(entry));
            cases.push(Case { family, expected: None, args: words(args)?, input });
        }
    }
    Ok(cases)
}

fn table(path: &Path) -> Result<Vec<Case>> {
    let text = fs::read_to_string(path)?;
    let mut lines = text.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let header = lines.next().unwrap_or_default();
    let case = |cells: Vec<&str>| {
        let cell = |name: &str| {
            let column = header.iter().position(|title| *title == name);
            column.and_then(|at| cells.get(at).copied()).ok_or(format!("a row has no {name}"))
        };
        let input = match cell("input")?.strip_prefix('@') {
            Some(file) => Input::File(path.with_file_name(file)),
            None => Input::Formula(cell("input")?.to_owned()),
        };
        let expected = Some(cell("expect")?).filter(|word| *word != "?").map(String::from);
        Ok(Case {
            family: cell("family")?.to_owned(),
            expected,
            args: words(cell("args")?)?,
            input,
        })
    };
    lines.map(case).collect()
}

fn words(args: &str) -> Result<Vec<String>> {
    let words = shlex::split(args).filter(|words| !words.is_empty());
    Ok(words.ok_or_else(|| format!("{args:?} is not a command"))?)
}
