//! The files that reproduce a disagreement.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::Crosscheck;
use super::opinion::Papers;
use crate::logic::Specification;
use crate::syntax::{MAX_INPUT_BYTES, show_file};

#[derive(Clone, Debug)]
pub(super) struct Reproduction {
    /// `None` if, with its abbreviations written out, it is too long to be read again.
    formula: Option<String>,
    script: String,
    /// In the order of the opinions.
    papers: Vec<Papers>,
}

impl Reproduction {
    pub fn new(specification: &Specification, script: String, papers: Vec<Papers>) -> Reproduction {
        let formula = show_file(&specification.formulas, specification.root, MAX_INPUT_BYTES);
        Reproduction { formula, script, papers }
    }
}

impl Crosscheck {
    /// After a disagreement, writes the formula, the script, each solver's output, each witness
    /// and the commands to run them into a new folder inside `parent`, and returns that folder.
    /// Without one it writes nothing. No file is ever replaced.
    pub fn save(&self, parent: &Path) -> io::Result<Option<PathBuf>> {
        let (Some(reproduction), Some(comparison)) = (&self.reproduction, self.disagreement())
        else {
            return Ok(None);
        };
        let folder = new_folder(parent)?;
        let mut readme = format!("{self}\nTo reproduce, in this folder:\n");
        match &reproduction.formula {
            Some(formula) => fs::write(folder.join("formula.cltl"), formula)?,
            None => {
                readme +=
                    "  # The formula is too long to write out: copy the input to formula.cltl.\n"
            }
        }
        fs::write(folder.join("query.smt2"), &reproduction.script)?;
        readme += &format!("  cltlb sat -k {} --bounded formula.cltl\n", comparison.bound);
        for (index, papers) in reproduction.papers.iter().enumerate() {
            let side = if index == 0 { "cltlb".to_owned() } else { format!("solver-{index}") };
            if let Some((solver, transcript)) = &papers.run {
                fs::write(folder.join(format!("{side}.out")), transcript)?;
                readme += &format!("  {}  # printed {side}.out\n", solver.line_for("query.smt2"));
            }
            if let Some(witness) = &papers.witness {
                fs::write(folder.join(format!("{side}.json")), witness.to_json() + "\n")?;
                readme += &format!("  cltlb eval formula.cltl --trace {side}.json\n");
            }
        }
        fs::write(folder.join("README.txt"), readme)?;
        Ok(Some(folder))
    }
}

fn new_folder(parent: &Path) -> io::Result<PathBuf> {
    fs::create_dir_all(parent)?;
    let mut number = 1u64;
    loop {
        let folder = parent.join(format!("cltlb-disagreement-{number}"));
        match fs::create_dir(&folder) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            created => return created.map(|()| folder),
        }
    }
}
