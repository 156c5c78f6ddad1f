//! The README and the pages under `docs/` say what the command does.
//!
//! In a fenced `console` block, each `$ cltlb …` line is run, and must print the lines below it.
//! A line `...` stands for any number of lines. A page's commands run in order, in a scratch folder
//! that has a copy of `fixtures/`, so one may read what another wrote.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Debug, PartialEq)]
struct Example {
    command: String,
    shown: Vec<String>,
}

impl Example {
    fn needs_solver(&self) -> bool {
        self.command.contains("--solver")
    }
}

fn pages() -> Vec<PathBuf> {
    let files = [Path::new(ROOT), &Path::new(ROOT).join("docs")]
        .map(|folder| fs::read_dir(folder).unwrap());
    let files = files.into_iter().flatten().map(|entry| entry.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

fn examples(page: &str) -> Vec<Example> {
    let (mut examples, mut in_console) = (Vec::<Example>::new(), false);
    for line in page.lines() {
        match (line.strip_prefix("$ "), examples.last_mut()) {
            _ if line.starts_with("```") => in_console = line == "```console",
            _ if !in_console => {}
            (Some(command), _) => {
                examples.push(Example { command: command.to_owned(), shown: Vec::new() })
            }
            (None, Some(last)) if last.command.ends_with('\\') => {
                last.command.replace_range(last.command.len() - 1.., line)
            }
            (None, Some(last)) => last.shown.push(line.trim_end().to_owned()),
            (None, None) => panic!("a console block starts with output: {line}"),
        }
    }
    examples
}

fn matches(shown: &[String], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [first, rest @ ..] if first == "..." => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        [blank] if blank.is_empty() && printed.is_empty() => true,
        [first, rest @ ..] => {
            printed.first() == Some(&first.as_str()) && matches(rest, &printed[1..])
        }
    }
}

/// What was printed, less the lines that appear only when a run is slow.
fn steady_lines(printed: &str) -> Vec<&str> {
    let is_timed = |line: &str| {
        line.starts_with("progress: ")
            || line.starts_with("note: ") && line.contains("may never end")
    };
    printed.lines().map(str::trim_end).filter(|line| !is_timed(line)).collect()
}

/// Standard output and standard error together, as a terminal shows them.
fn run(line: &str, folder: &Path) -> String {
    let words = shlex::split(line).unwrap_or_else(|| panic!("a quote is not closed in: {line}"));
    assert_eq!(words[0], "cltlb", "a console block runs cltlb alone; use an sh block for: {line}");
    let screen = tempfile::NamedTempFile::new().unwrap();
    let [out, error] = [(); 2].map(|()| screen.as_file().try_clone().unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_cltlb"));
    command.args(&words[1..]).current_dir(folder).stdin(Stdio::null()).stdout(out).stderr(error);
    command.status().unwrap();
    fs::read_to_string(screen.path()).unwrap()
}

fn copy(from: &Path, to: &Path) {
    if from.is_dir() {
        fs::create_dir(to).unwrap();
        fs::read_dir(from)
            .unwrap()
            .map(Result::unwrap)
            .for_each(|entry| copy(&entry.path(), &to.join(entry.file_name())));
    } else {
        fs::copy(from, to).unwrap();
    }
}

/// Runs the chosen examples, and gives their number.
fn check_examples(is_chosen: fn(&Example) -> bool) -> usize {
    let (mut count, mut faults) = (0, String::new());
    for page in pages() {
        let folder = tempfile::tempdir().unwrap();
        copy(&Path::new(ROOT).join("fixtures"), &folder.path().join("fixtures"));
        for example in examples(&fs::read_to_string(&page).unwrap()).into_iter().filter(is_chosen) {
            let printed = run(&example.command, folder.path());
            if !matches(&example.shown, &steady_lines(&printed)) {
                faults += &format!(
                    "\n{} is out of date:\n$ {}\n{printed}",
                    page.display(),
                    example.command
                );
            }
            count += 1;
        }
    }
    assert!(faults.is_empty(), "{faults}");
    count
}

#[test]
fn the_commands_print_what_the_pages_show() {
    assert!(check_examples(|example| !example.needs_solver()) >= 20);
}

#[test]
#[ignore = "needs the SMT solvers that the pages name"]
fn so_do_the_commands_that_call_a_solver() {
    check_examples(|_| true);
}

#[test]
fn an_example_matches_only_its_own_output() {
    let page = "```sh\n$ make\n```\n```console\n$ cltlb a \\\n  b\nSAT\n...\nend\n```\n";
    let [Example { command, shown }] = &examples(page)[..] else { panic!("one example") };
    assert_eq!(shlex::split(command).unwrap(), ["cltlb", "a", "b"]);
    assert!(matches(shown, &["SAT", "end"]) && matches(shown, &["SAT", "1", "2", "end"]));
    assert!(!matches(shown, &["UNSAT", "end"]) && !matches(shown, &["SAT", "end", "more"]));
}

#[test]
fn the_picture_is_current() {
    let command = "cltlb automaton fixtures/paper.cltl --letters --format svg";
    let kept = fs::read_to_string(Path::new(ROOT).join("docs/automaton.svg")).unwrap();
    assert!(run(command, Path::new(ROOT)) == kept, "run: {command} -o docs/automaton.svg");
}

#[test]
fn links_lead_to_files() {
    let mut broken = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose = text.split('`').step_by(2).collect::<String>();
        let targets = prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        let is_missing = |target: &&str| {
            !target.contains("://") && !page.parent().unwrap().join(target).exists()
        };
        broken.extend(
            targets.filter(is_missing).map(|target| format!("{}: {target}", page.display())),
        );
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn a_slow_machine_changes_no_example() {
    let printed = "note: a: the run may never end\nprogress: a: 3 s\nnote: a: misspelt?\nSAT\n";
    assert_eq!(steady_lines(printed), ["note: a: misspelt?", "SAT"]);
}
