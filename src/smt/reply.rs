//! Reads what a solver prints: a verdict, and after `sat` the values that were asked for.

use std::iter::Peekable;

use crate::logic::Number;

/// The most characters of a solver's own words that a message quotes.
const QUOTED_CHARACTERS: usize = 200;
/// Enough for `(- (/ (- 1) 2))`.
const VALUE_DEPTH: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reply {
    /// With the values, or why they cannot be read.
    Sat(Result<Vec<Value>, String>),
    Unsat,
    /// Why there is no verdict, as a phrase whose subject is the solver.
    Failed(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Truth(bool),
    Number(Number),
}

impl Reply {
    /// `None` if there is neither a verdict nor an error. An error before the verdict voids it, as
    /// a solver may go on without the command that it refused. One after `unsat` is expected: the
    /// script asks for values either way.
    pub(super) fn read(output: &str) -> Option<Reply> {
        let mut rest = output;
        while !rest.is_empty() {
            let (line, after) = rest.split_once('\n').unwrap_or((rest, ""));
            match line.trim() {
                "sat" => return Some(Reply::Sat(values(after))),
                "unsat" => return Some(Reply::Unsat),
                "unknown" | "timeout" => {
                    return Some(Reply::Failed(format!("answered `{}`", line.trim())));
                }
                line if line.starts_with("(error") => {
                    return Some(Reply::Failed(format!("printed {}", quoted(line))));
                }
                _ => rest = after,
            }
        }
        None
    }
}

/// The first line of `text`, short and safe for a terminal.
pub(crate) fn quoted(text: &str) -> String {
    let line = text.trim().lines().next().unwrap_or_default();
    let mut characters = line.chars().map(|c| if c.is_control() { ' ' } else { c });
    let shown: String = characters.by_ref().take(QUOTED_CHARACTERS).collect();
    format!("`{shown}{}`", if characters.next().is_some() { "..." } else { "" })
}

fn values(text: &str) -> Result<Vec<Value>, String> {
    pairs(&mut tokens(text).peekable()).ok_or_else(|| match text.trim() {
        "" => "it printed no model".to_owned(),
        _ => format!("its model cannot be read: {}", quoted(text)),
    })
}

fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let words =
        text.lines().flat_map(|line| line.split(';').next()).flat_map(str::split_whitespace);
    let pieces = words.flat_map(|word| word.split_inclusive(['(', ')']));
    let split =
        pieces.map(|piece| piece.split_at(piece.len() - usize::from(piece.ends_with(['(', ')']))));
    split.flat_map(|(word, bracket)| [word, bracket]).filter(|token| !token.is_empty())
}

/// The values of `((term value) ...)`.
fn pairs<'a>(tokens: &mut Peekable<impl Iterator<Item = &'a str>>) -> Option<Vec<Value>> {
    let mut values = Vec::new();
    tokens.next_if_eq(&"(")?;
    while tokens.next_if_eq(&"(").is_some() {
        skip_term(tokens)?;
        values.push(match tokens.next_if(|&token| token == "true" || token == "false") {
            Some(truth) => Value::Truth(truth == "true"),
            None => Value::Number(number(tokens, VALUE_DEPTH)?),
        });
        tokens.next_if_eq(&")")?;
    }
    tokens.next_if_eq(&")").map(|_| values)
}

fn skip_term<'a>(tokens: &mut impl Iterator<Item = &'a str>) -> Option<()> {
    let mut open = 0usize;
    loop {
        match tokens.next()? {
            "(" => open += 1,
            ")" => open = open.checked_sub(1)?,
            _ => {}
        }
        if open == 0 {
            return Some(());
        }
    }
}

fn number<'a>(tokens: &mut impl Iterator<Item = &'a str>, depth: usize) -> Option<Number> {
    let token = tokens.next()?;
    if token != "(" {
        return Number::parse(token);
    }
    let (operator, depth) = (tokens.next()?, depth.checked_sub(1)?);
    let first = number(tokens, depth)?;
    let value = match operator {
        "-" => -first,
        "/" => first / number(tokens, depth).filter(|divisor| !divisor.is_zero())?,
        _ => return None,
    };
    (tokens.next()? == ")").then_some(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_number_forms_of_the_solvers() {
        let text = "success\r\nsat\r\n((a true) ; note\n ((v.x (- 1)) (- (/ 1.0 2.0)))(y (/ (- 7) 3)) (z -4))";
        let numbers =
            ["-1/2", "-7/3", "-4"].map(|text| Value::Number(Number::parse(text).unwrap()));
        let values = [Value::Truth(true)].into_iter().chain(numbers).collect();
        assert_eq!(Reply::read(text), Some(Reply::Sat(Ok(values))));
    }

    #[test]
    fn only_an_error_before_the_verdict_voids_it() {
        assert_eq!(Reply::read("unsat\n(error \"no model\")"), Some(Reply::Unsat));
        assert!(matches!(Reply::read("(error \"sort\")\nunsat"), Some(Reply::Failed(_))));
        assert_eq!(Reply::read("unsatisfied\n"), None);
    }

    #[test]
    fn a_broken_model_is_no_model() {
        let deep = format!("((x {}1", "(- ".repeat(100_000));
        for model in ["", "((x 1)", "((x (/ 1 0)))", "(())", "((x é))", "(error \"none\")", &deep]
        {
            assert!(matches!(Reply::read(&format!("sat\n{model}")), Some(Reply::Sat(Err(_)))));
        }
    }
}
