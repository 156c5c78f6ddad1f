//! VMT-LIB (Cimatti, Griggio and Tonetta, 2021): a transition system as annotated SMT-LIB 2.
//!
//! This file reads commands and annotations, `term` reads terms, and `functions` gives the
//! theories' symbols their meaning. Terms are worked out as they are read, and no tree is kept.

mod functions;
mod term;

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::build::{Builder, Nature, Operand};
use super::error::{Fault, Lines, Place, quoted};
use super::sexpr::{Lexeme, Reader};
use super::typed::Horizon;
use crate::logic::{Claim, Content, Domain, FormulaId, Quantity, System, Unary};

/// `None` is `Bool`.
type Sort = Option<Domain>;

#[derive(Clone)]
enum Meaning {
    Formula(FormulaId),
    Term(Rc<Quantity>),
}

#[derive(Clone)]
struct Value {
    meaning: Meaning,
    horizon: Horizon,
    place: Place,
}

#[derive(Clone)]
enum Global<'a> {
    Value(Value),
    /// A function with parameters. Its body is read anew at each call.
    Function {
        parameters: Rc<[(&'a str, Sort)]>,
        result: Sort,
        body: Place,
    },
}

struct VmtParser<'a, 'b> {
    /// Stands just after `lexeme`.
    reader: Reader<'a>,
    lexeme: Lexeme,
    place: Place,
    builder: &'b mut Builder,
    /// Each with the offset from which it is in scope.
    globals: HashMap<&'a str, (Global<'a>, usize)>,
    sorts: HashMap<&'a str, Sort>,
    /// For each name that `:next` gives: the state variable, and where it is said.
    primed: HashMap<&'a str, (&'a str, Place)>,
    declared: HashMap<&'a str, Sort>,
    system: System,
    claims: Vec<Claim>,
    claim_names: HashSet<String>,
    /// How many annotations have added to the system or its properties.
    annotations: usize,
    lines: Lines,
}

pub(super) fn read(text: &str, builder: &mut Builder) -> Result<(System, Vec<Claim>), Fault> {
    let mut parser = VmtParser {
        reader: Reader::smtlib(text, 0),
        lexeme: Lexeme::End,
        place: Place::default(),
        builder,
        globals: HashMap::new(),
        sorts: [("Bool", None), ("Int", Some(Domain::Int)), ("Real", Some(Domain::Real))].into(),
        primed: primed_names(text)?,
        declared: HashMap::new(),
        system: System::default(),
        claims: Vec::new(),
        claim_names: HashSet::new(),
        annotations: 0,
        lines: Lines::default(),
    };
    parser.advance()?;
    while parser.lexeme != Lexeme::End {
        parser.command()?;
    }
    if parser.annotations == 0 {
        return Err(Fault::new(Place::default(), "this is not a transition system")
            .help("VMT marks its parts with `:next`, `:init`, `:trans` and `:invar-property`"));
    }
    let states: HashSet<&str> = parser.primed.values().map(|(state, _)| *state).collect();
    let inputs = parser.declared.keys().filter(|name| !states.contains(*name));
    parser.system.inputs =
        inputs.filter_map(|name| parser.builder.formulas.symbols.get(name)).collect();
    parser.builder.adopt_symbols();
    Ok((parser.system, parser.claims))
}

/// `|x|` and `x` are one symbol.
fn unquoted(symbol: &str) -> &str {
    symbol.strip_prefix('|').and_then(|rest| rest.strip_suffix('|')).unwrap_or(symbol)
}

/// Finds every `(! x … :next y)` ahead of parsing, since `y` may be used before it.
fn primed_names(text: &str) -> Result<HashMap<&str, (&str, Place)>, Fault> {
    let (mut reader, mut primed) = (Reader::smtlib(text, 0), HashMap::new());
    let (mut previous, mut annotated, mut states) = ("", None, HashMap::new());
    loop {
        let (lexeme, place) = reader.next_token()?;
        let word = place.of(text);
        match (previous, lexeme, annotated) {
            (_, Lexeme::End, _) => break,
            ("!", Lexeme::Atom, _) => annotated = Some(unquoted(word)),
            (":next", Lexeme::Atom, Some(state)) => {
                let next = unquoted(word);
                let is_new =
                    primed.insert(next, (state, place)).is_none_or(|(old, _)| old == state);
                if !is_new || states.insert(state, next).is_some_and(|old| old != next) {
                    return Err(Fault::new(place, "`:next` must pair variables one to one"));
                }
            }
            (":next", ..) => return Err(Fault::new(place, "`:next` pairs two variables")),
            (_, Lexeme::Open | Lexeme::Close, _) => annotated = None,
            _ => {}
        }
        previous = word;
    }
    let both = primed.iter().filter(|(next, _)| states.contains_key(*next));
    match both.map(|(_, (_, place))| *place).min_by_key(|place| place.start()) {
        Some(place) => Err(Fault::new(place, "this is both a state variable and a next one")),
        None => Ok(primed),
    }
}

impl<'a> VmtParser<'a, '_> {
    /// Moves on, and gives the place of the token left behind.
    fn advance(&mut self) -> Result<Place, Fault> {
        let left = self.place;
        (self.lexeme, self.place) = self.reader.next_token()?;
        Ok(left)
    }

    fn jump(&mut self, offset: usize) -> Result<(), Fault> {
        self.reader = Reader::smtlib(self.reader.text, offset);
        self.advance().map(drop)
    }

    fn expect(&mut self, lexeme: Lexeme, wanted: &str) -> Result<Place, Fault> {
        if self.lexeme == lexeme {
            return self.advance();
        }
        Err(Fault::expected(wanted, self.place, self.reader.text))
    }

    fn symbol(&mut self, wanted: &str) -> Result<(&'a str, Place), Fault> {
        let place = self.expect(Lexeme::Atom, wanted)?;
        Ok((unquoted(place.of(self.reader.text)), place))
    }

    /// Passes over one s-expression.
    fn skip(&mut self) -> Result<Place, Fault> {
        let (first, mut depth) = (self.place, 0_usize);
        loop {
            match self.lexeme {
                Lexeme::Open => depth += 1,
                Lexeme::Close if depth > 0 => depth -= 1,
                Lexeme::Close => return Err(Fault::expected("a term", first, self.reader.text)),
                Lexeme::End => return Err(never_closed(first)),
                _ => {}
            }
            let last = self.advance()?;
            if depth == 0 {
                return Ok(first.to(last));
            }
        }
    }

    fn command(&mut self) -> Result<(), Fault> {
        self.expect(Lexeme::Open, "a command such as `(declare-fun …)`")?;
        let (command, head) = self.symbol("the name of a command")?;
        match command {
            "declare-fun" | "declare-const" => {
                let name = self.symbol("a name")?;
                if command == "declare-fun" {
                    self.no_parameters("uninterpreted functions")?;
                }
                let sort = self.sort()?;
                self.declare(name, sort)?;
            }
            "define-fun" | "define-const" => self.definition(command == "define-fun")?,
            "define-sort" => {
                let (name, _) = self.symbol("a name")?;
                self.no_parameters("sorts with parameters")?;
                let sort = self.sort()?;
                self.sorts.insert(name, sort);
            }
            "assert" => {
                let (before, value) = (self.annotations, self.term()?);
                let formula = self.formula(&value)?;
                if self.annotations == before
                    && self.builder.formulas.constant_truth(formula) != Some(true)
                {
                    return Err(Fault::new(value.place, "VMT gives an assertion no meaning")
                        .help("mark the formula with `:init` or `:trans`"));
                }
            }
            "set-info" | "set-logic" | "set-option" | "check-sat" | "exit" => {
                while !matches!(self.lexeme, Lexeme::Close | Lexeme::End) {
                    self.skip()?;
                }
            }
            _ => return Err(unsupported(&format!("the command {} is", quoted(command)), head)),
        }
        if self.lexeme == Lexeme::End {
            return Err(never_closed(head));
        }
        self.expect(Lexeme::Close, "`)`").map(drop)
    }

    fn no_parameters(&mut self, otherwise: &str) -> Result<(), Fault> {
        self.expect(Lexeme::Open, "`()`")?;
        match self.lexeme {
            Lexeme::Atom | Lexeme::Open => {
                Err(unsupported(&format!("{otherwise} are"), self.place))
            }
            _ => self.expect(Lexeme::Close, "`)`").map(drop),
        }
    }

    fn sort(&mut self) -> Result<Sort, Fault> {
        if matches!(self.lexeme, Lexeme::Close | Lexeme::End) {
            return Err(Fault::expected("a sort", self.place, self.reader.text));
        }
        let place = self.skip()?;
        let text = unquoted(place.of(self.reader.text));
        let sort = self.sorts.get(text).copied();
        sort.ok_or_else(|| unsupported(&format!("the sort {} is", quoted(text)), place))
    }

    fn declare(&mut self, (name, place): (&'a str, Place), sort: Sort) -> Result<(), Fault> {
        if self.globals.contains_key(name) || self.declared.insert(name, sort).is_some() {
            return Err(declared_twice(name, place));
        }
        if !self.primed.contains_key(name) {
            let symbols = &mut self.builder.formulas.symbols;
            match sort {
                None => drop(symbols.prop(name)),
                Some(domain) => drop(symbols.var(name, domain)),
            }
        }
        Ok(())
    }

    fn definition(&mut self, has_parameters: bool) -> Result<(), Fault> {
        let (name, place) = self.symbol("a name")?;
        let mut parameters = Vec::new();
        if has_parameters {
            self.expect(Lexeme::Open, "a list of parameters")?;
            while self.lexeme == Lexeme::Open {
                self.advance()?;
                parameters.push((self.symbol("a parameter")?.0, self.sort()?));
                self.expect(Lexeme::Close, "`)`")?;
            }
            self.expect(Lexeme::Close, "`)`")?;
        }
        let result = self.sort()?;
        let global = if parameters.is_empty() {
            let value = self.term()?;
            self.check_sort(&value, result)?;
            self.export(name, &value);
            Global::Value(value)
        } else {
            let body = self.skip()?;
            self.refuse_annotations(body)?;
            Global::Function { parameters: parameters.into(), result, body }
        };
        let is_variable = self.declared.contains_key(name) || self.primed.contains_key(name);
        if is_variable || self.globals.insert(name, (global, self.place.start())).is_some() {
            return Err(declared_twice(name, place));
        }
        Ok(())
    }

    /// The body of a function is read once for each call, which may be never.
    fn refuse_annotations(&self, body: Place) -> Result<(), Fault> {
        let mut reader = Reader::smtlib(&self.reader.text[..body.end()], body.start());
        while let (Lexeme::Atom | Lexeme::Open | Lexeme::Close | Lexeme::Text, place) =
            reader.next_token()?
        {
            let word = place.of(reader.text);
            if matches!(word, ":next" | ":init" | ":trans")
                || word.starts_with(':') && word.ends_with("-property")
            {
                return Err(Fault::new(
                    place,
                    format!("a function with parameters cannot have {}", quoted(word)),
                ));
            }
        }
        Ok(())
    }

    /// Lets a property use the definition. Names that start with a dot are a printer's own.
    fn export(&mut self, name: &str, value: &Value) {
        if !name.starts_with('.') {
            let operand = match &value.meaning {
                Meaning::Formula(formula) => Operand::formula(*formula, value.place),
                Meaning::Term(term) => {
                    self.builder.known(Quantity::clone(term), Nature::Numeric, value.place)
                }
            };
            self.builder.export(name, operand.value);
        }
    }

    /// Reads the attributes that follow `value` in `(! value …)`.
    fn attributes(&mut self, value: &Value) -> Result<(), Fault> {
        while self.lexeme == Lexeme::Atom {
            let text = self.reader.text;
            let (keyword, place) = self.symbol("an attribute")?;
            if !keyword.starts_with(':') {
                return Err(Fault::expected("an attribute such as `:init`", place, text));
            }
            let is_bare = matches!(self.lexeme, Lexeme::Close | Lexeme::End)
                || self.place.of(text).starts_with(':');
            let argument =
                if is_bare { Place::new(place.end(), place.end()) } else { self.skip()? };
            self.attribute(value, keyword, argument)?;
        }
        Ok(())
    }

    fn attribute(&mut self, value: &Value, keyword: &str, argument: Place) -> Result<(), Fault> {
        let text = self.reader.text;
        let horizon = match keyword {
            ":next" => {
                self.annotations += 1;
                return self.check_pair(value, unquoted(argument.of(text)), argument);
            }
            ":init" => Horizon::State,
            ":trans" | ":invar-property" | ":live-property" => Horizon::Step,
            ":ltl-property" => Horizon::Run,
            _ => return Ok(()),
        };
        let formula = self.formula(value)?;
        if value.horizon > horizon {
            let what =
                if value.horizon == Horizon::Run { "an LTL operator" } else { "a next variable" };
            return Err(Fault::new(value.place, format!("`{keyword}` cannot have {what}")));
        }
        self.annotations += 1;
        let formulas = &mut self.builder.formulas;
        let (kind, content) = match keyword {
            ":init" | ":trans" if !matches!(argument.of(text), "" | "true") => {
                return Err(Fault::expected("`true`", argument, text));
            }
            ":init" | ":trans" => {
                let System { init, trans, .. } = &mut self.system;
                if keyword == ":init" { init } else { trans }.push(formula);
                return Ok(());
            }
            ":invar-property" => ("invar", self.builder.invariant(formula, value.horizon)),
            ":live-property" => {
                let lasting = formulas.unary(Unary::Always, formula);
                ("live", Content::Ltl(formulas.unary(Unary::Eventually, lasting)))
            }
            _ => ("ltl", Content::Ltl(formula)),
        };
        let Ok(index) = argument.of(text).parse::<u64>() else {
            return Err(Fault::new(argument, format!("`{keyword}` needs the property's number")));
        };
        let name = format!("{kind}{index}");
        if !self.claim_names.insert(name.clone()) {
            return Err(Fault::new(argument, format!("two properties are called `{name}`")));
        }
        self.claims.push(Claim { name, line: self.lines.line_of(text, self.place), content });
        Ok(())
    }

    fn check_pair(&self, state: &Value, next: &str, place: Place) -> Result<(), Fault> {
        let state_sort = self.primed.get(next).and_then(|(state, _)| self.declared.get(state));
        match (state_sort, self.declared.get(next)) {
            (None, _) => Err(Fault::new(state.place, "`:next` pairs two declared variables")),
            (Some(one), Some(other)) if one != other => {
                Err(Fault::new(place, "a variable and its next one must have the same sort"))
            }
            _ => Ok(()),
        }
    }
}

fn never_closed(head: Place) -> Fault {
    Fault::new(head, "this form is never closed").help("add the missing `)`")
}

fn declared_twice(name: &str, place: Place) -> Fault {
    Fault::new(place, format!("{} is declared twice", quoted(name)))
}

/// `subject` ends in its verb.
fn unsupported(subject: &str, place: Place) -> Fault {
    Fault::new(place, format!("{subject} unsupported")).help(
        "VMT is read over `Bool`, `Int` and `Real`, with linear arithmetic and no quantifiers",
    )
}
