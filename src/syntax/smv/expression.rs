//! Expressions to postfix code, by the shunting-yard algorithm with NuSMV's precedence.

use super::lex::Kind;
use super::modules::SmvParser;
use super::program::{Expression, Function, Operation};
use super::unsupported;
use crate::logic::{Binary, Relation, Unary};
use crate::syntax::build::{Interval, distance};
use crate::syntax::error::{Fault, Place, quoted};
use crate::syntax::limits::check_nesting;

/// Loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Implies,
    Iff,
    Conditional,
    Or,
    And,
    Until,
    Temporal,
    Comparison,
    In,
    Union,
    Range,
    Sum,
    /// The sign that a subtracted operand gets.
    Subtracted,
    Product,
    Prefix,
}

#[derive(Clone, Copy)]
enum Bracket {
    Group,
    Next,
    Index,
    Call(Function),
    Set,
    Case,
    /// From `?` to `:`.
    Conditional,
}

enum Pending<'a> {
    Operator(Operation<'a>, Level),
    /// With the number of operands that are complete.
    Bracket(Bracket, usize),
}

type Stack<'a> = Vec<(Pending<'a>, Place)>;

pub(super) fn function(name: &str) -> Option<Function> {
    Some(match name {
        "abs" => Function::Abs,
        "min" => Function::Min,
        "max" => Function::Max,
        "count" => Function::Count,
        "toint" => Function::ToInt,
        "bool" => Function::Bool,
        "floor" => Function::Floor,
        _ => return None,
    })
}

fn infix(text: &str) -> Option<(Operation<'static>, Level)> {
    let compare = |relation| (Operation::Compare(relation), Level::Comparison);
    Some(match text {
        "->" => (Operation::Infix(Binary::Implies), Level::Implies),
        "<->" => (Operation::Infix(Binary::Iff), Level::Iff),
        "?" => (Operation::Conditional, Level::Conditional),
        "|" => (Operation::Infix(Binary::Or), Level::Or),
        "xor" => (Operation::Infix(Binary::Xor), Level::Or),
        "xnor" => (Operation::Infix(Binary::Iff), Level::Or),
        "&" => (Operation::Infix(Binary::And), Level::And),
        "U" => (Operation::Infix(Binary::Until), Level::Until),
        "V" => (Operation::Infix(Binary::Release), Level::Until),
        "S" => (Operation::Infix(Binary::Since), Level::Until),
        "T" => (Operation::Infix(Binary::Trigger), Level::Until),
        "=" => compare(Relation::Eq),
        "!=" => compare(Relation::Ne),
        "<" => compare(Relation::Lt),
        "<=" => compare(Relation::Le),
        ">" => compare(Relation::Gt),
        ">=" => compare(Relation::Ge),
        "in" => (Operation::In, Level::In),
        "union" => (Operation::Union, Level::Union),
        ".." => (Operation::Range, Level::Range),
        "+" | "-" => (Operation::Sum(2), Level::Sum),
        "*" => (Operation::Multiply, Level::Product),
        "/" => (Operation::Divide, Level::Product),
        "mod" => (Operation::Modulo, Level::Product),
        _ => return None,
    })
}

/// With the step and the connective of its bounded form, if it has one.
fn temporal(text: &str) -> Option<(Unary, Option<(Unary, Binary)>)> {
    Some(match text {
        "X" => (Unary::Next, None),
        "Y" => (Unary::Yesterday, None),
        "Z" => (Unary::WeakYesterday, None),
        "F" => (Unary::Eventually, Some((Unary::Next, Binary::Or))),
        "G" => (Unary::Always, Some((Unary::WeakNext, Binary::And))),
        "O" => (Unary::Once, Some((Unary::Yesterday, Binary::Or))),
        // NuSMV writes it out with `Y`, and not with `Z`.
        "H" => (Unary::Historically, Some((Unary::Yesterday, Binary::And))),
        _ => return None,
    })
}

impl<'a> SmvParser<'a, '_> {
    pub fn expression(&mut self) -> Result<Expression, Fault> {
        let (start, mut stack) = (self.program.code.len(), Stack::new());
        loop {
            self.operand(&mut stack)?;
            if !self.continuation(&mut stack)? {
                return Ok(Expression { start, end: self.program.code.len() });
            }
        }
    }

    /// Reads prefixes and opening brackets, and the name or constant after them.
    fn operand(&mut self, stack: &mut Stack<'a>) -> Result<(), Fault> {
        loop {
            let (text, place) = (self.token.text, self.token.place);
            check_nesting(stack.len(), place)?;
            if let Some((operator, window)) = temporal(text) {
                self.advance()?;
                let operation = match window {
                    Some(window) if self.token.text == "[" => {
                        if operator == Unary::Historically {
                            self.builder.note(place, "as in NuSMV, `H [a,b]` is false before instant b, where part of its window is missing");
                        }
                        Operation::Window(window, self.interval()?)
                    }
                    _ => Operation::Prefix(operator),
                };
                stack.push((Pending::Operator(operation, Level::Temporal), place));
                continue;
            }
            let pending = match text {
                "!" => Pending::Operator(Operation::Prefix(Unary::Not), Level::Prefix),
                "-" => Pending::Operator(Operation::Negate, Level::Prefix),
                "+" => Pending::Operator(Operation::Sum(1), Level::Prefix),
                "(" => Pending::Bracket(Bracket::Group, 0),
                "{" => Pending::Bracket(Bracket::Set, 0),
                "case" => Pending::Bracket(Bracket::Case, 0),
                _ if self.token.kind == Kind::Word && self.peek()?.text == "(" => {
                    let bracket = self.call()?;
                    self.advance()?;
                    Pending::Bracket(bracket, 0)
                }
                _ => {
                    let leaf = self.leaf()?;
                    self.program.code.push((leaf, place));
                    return Ok(());
                }
            };
            self.advance()?;
            stack.push((pending, place));
        }
    }

    fn call(&mut self) -> Result<Bracket, Fault> {
        let (name, place) = (self.token.text, self.token.place);
        match name {
            "next" => {
                self.program.code.push((Operation::EnterNext, place));
                Ok(Bracket::Next)
            }
            "AG" | "AF" | "AX" | "EG" | "EF" | "EX" => Err(path_quantifier(name, place)),
            "init" => Err(Fault::new(place, "`init(…)` can only be assigned to")),
            _ => function(name).map(Bracket::Call).ok_or_else(|| {
                unsupported(&format!("the function {} is unknown or", quoted(name)), place)
            }),
        }
    }

    fn leaf(&mut self) -> Result<Operation<'a>, Fault> {
        let operation = match self.token.text {
            "TRUE" | "FALSE" => Operation::Truth(self.token.text == "TRUE"),
            "self" => Operation::Itself,
            name @ ("AG" | "AF" | "AX" | "EG" | "EF" | "EX") => {
                return Err(path_quantifier(name, self.token.place));
            }
            _ if self.token.kind == Kind::Numeral => {
                return self.numeral().map(|(value, is_real)| Operation::Numeral(value, is_real));
            }
            _ if self.is_at_name() => return Ok(Operation::Name(self.name()?.0)),
            _ => return Err(self.expected("an expression")),
        };
        self.advance().map(|_| operation)
    }

    fn interval(&mut self) -> Result<Interval, Fault> {
        let (start, mut limits) = (self.token.place, [0_u64; 2]);
        for (limit, before) in limits.iter_mut().zip(["[", ","]) {
            self.expect(before)?;
            let place = self.token.place;
            *limit = distance(&self.numeral()?.0, place)?;
        }
        Interval::new(limits[0], limits[1], start.to(self.expect("]")?))
    }

    /// Reads what follows an operand, and says whether another operand is due.
    fn continuation(&mut self, stack: &mut Stack<'a>) -> Result<bool, Fault> {
        loop {
            let (text, place) = (self.token.text, self.token.place);
            if let Some((operation, level)) = infix(text) {
                self.push_infix(stack, operation, level);
                return self.advance().map(|_| true);
            }
            match text {
                "::" | "<<" | ">>" => {
                    return Err(unsupported("words and their operators are", place));
                }
                "[" => {
                    stack.push((Pending::Bracket(Bracket::Index, 0), place));
                    return self.advance().map(|_| true);
                }
                "." => {
                    self.advance()?;
                    let (field, place) = self.field()?;
                    self.program.code.push((Operation::Field(field), place));
                }
                _ => {
                    self.emit_while(stack, |_| true);
                    let Some((Pending::Bracket(bracket, count), start)) = stack.pop() else {
                        return Ok(false);
                    };
                    if self.separate_or_close(stack, (bracket, count + 1), start)? {
                        return Ok(true);
                    }
                }
            }
        }
    }

    fn emit_while(&mut self, stack: &mut Stack<'a>, is_due: impl Fn(Level) -> bool) {
        let is_due = |(top, _): &mut (Pending<'a>, Place)| matches!(top, Pending::Operator(_, level) if is_due(*level));
        while let Some((Pending::Operator(operation, _), place)) = stack.pop_if(is_due) {
            self.program.code.push((operation, place));
        }
    }

    fn push_infix(&mut self, stack: &mut Stack<'a>, operation: Operation<'a>, level: Level) {
        let groups_left = !matches!(level, Level::Implies | Level::Conditional | Level::Sum);
        self.emit_while(stack, |top| top > level || (top == level && groups_left));
        let place = self.token.place;
        match (level, stack.last_mut()) {
            // A long sum is added up once, which keeps it linear.
            (Level::Sum, Some((Pending::Operator(Operation::Sum(count), Level::Sum), _))) => {
                *count += 1
            }
            (Level::Conditional, _) => {
                stack.push((Pending::Bracket(Bracket::Conditional, 0), place))
            }
            _ => stack.push((Pending::Operator(operation, level), place)),
        }
        if self.token.text == "-" {
            stack.push((Pending::Operator(Operation::Negate, Level::Subtracted), place));
        }
    }

    /// Reads the token after an operand in a bracket, and says whether another operand is due.
    fn separate_or_close(
        &mut self,
        stack: &mut Stack<'a>,
        (bracket, count): (Bracket, usize),
        start: Place,
    ) -> Result<bool, Fault> {
        let goes_on = match bracket {
            Bracket::Case if count % 2 == 1 => self.expect(":").map(|_| true)?,
            Bracket::Case => self.expect(";").map(|_| self.token.text != "esac")?,
            Bracket::Call(_) | Bracket::Set => self.accept(",")?,
            Bracket::Conditional => {
                self.expect(":")?;
                stack.push((Pending::Operator(Operation::Conditional, Level::Conditional), start));
                return Ok(true);
            }
            Bracket::Index if self.token.text == ":" => {
                return Err(unsupported("words and their operators are", start));
            }
            Bracket::Group | Bracket::Next | Bracket::Index => false,
        };
        if goes_on {
            stack.push((Pending::Bracket(bracket, count), start));
            return Ok(true);
        }
        let (end, operation) = match bracket {
            Bracket::Group | Bracket::Conditional => (")", None),
            Bracket::Next => (")", Some(Operation::LeaveNext)),
            Bracket::Index => ("]", Some(Operation::Index)),
            Bracket::Call(function) => (")", Some(Operation::Call(function, count))),
            Bracket::Set => ("}", Some(Operation::Set(count))),
            Bracket::Case => ("esac", Some(Operation::Case(count))),
        };
        let place = start.to(self.expect(end)?);
        self.program.code.extend(operation.map(|operation| (operation, place)));
        Ok(false)
    }
}

fn path_quantifier(name: &str, place: Place) -> Fault {
    Fault::new(place, format!("`{name}` is an operator of CTL"))
        .help("LTL has no path quantifiers; for `AG p`, write `G p`")
}
