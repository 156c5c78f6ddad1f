//! The forms at the top of a file: loading, declarations, definitions and the `zot` call.

use super::plugins::{LOADERS, check_plugin};
use super::reader::Lexeme;
use super::statements::statements;
use super::{ZotParser, unsupported};
use crate::logic::{Domain, Statement, Unary};
use crate::syntax::build::{Operand, Sort, Value};
use crate::syntax::error::{Fault, quoted};
use crate::syntax::limits::MAX_BOUND;

impl ZotParser<'_, '_> {
    /// The statements of the `zot` call, and its bound.
    pub fn file(&mut self) -> Result<(Vec<Statement>, Option<usize>), Fault> {
        let mut call = None;
        while self.lexeme != Lexeme::End {
            if self.lexeme != Lexeme::Open {
                return Err(self.expected("a form in parentheses"));
            }
            let open = self.advance()?;
            let (head, place) = self.symbol("the name of a form")?;
            match head.as_str() {
                loader if LOADERS.contains(&loader) => self.loading()?,
                "define-tvar" => self.declaration()?,
                "defvar" | "defconstant" | "defparameter" => self.definition(&head)?,
                _ if head != "zot" && !head.ends_with(":zot") => {
                    return Err(unsupported(&head, place));
                }
                _ if call.is_some() => {
                    return Err(Fault::new(place, "a second `zot` call is unsupported")
                        .help("keep one call in a file"));
                }
                _ => {
                    if let Some((plugin, _)) = head.split_once(':') {
                        check_plugin(plugin, place)?;
                    }
                    call = Some(self.zot_call()?);
                }
            }
            self.close(open.to(place))?;
        }
        call.ok_or_else(|| {
            Fault::new(self.place, "the file has no `zot` call")
                .help("end it with one, as in `(ae2zot:zot 20 formula)`")
        })
    }

    fn loading(&mut self) -> Result<(), Fault> {
        while !matches!(self.lexeme, Lexeme::Close | Lexeme::End) {
            self.accept_quote()?;
            let (name, place) = self.symbol("the name of a package")?;
            match name.trim_start_matches(':') {
                "asdf" | "asdf:load-op" | "trio-utils" => {}
                plugin => check_plugin(plugin, place)?,
            }
        }
        Ok(())
    }

    fn declaration(&mut self) -> Result<(), Fault> {
        let (name, place) = self.symbol("the name of a variable")?;
        let sort = match self.place.of(self.reader.text).to_lowercase().as_str() {
            "*int*" => Sort::Variable(Domain::Int),
            "*real*" => Sort::Variable(Domain::Real),
            "*bool*" => Sort::Proposition,
            _ => return Err(self.expected("`*int*`, `*real*` or `*bool*`")),
        };
        self.advance()?;
        if self.lexeme == Lexeme::Atom {
            return Err(Fault::new(place, "uninterpreted functions are unsupported"));
        }
        self.builder.declare(&name, sort, place).map(drop)
    }

    fn definition(&mut self, form: &str) -> Result<(), Fault> {
        let (name, place) = self.symbol("a name to define")?;
        let (Operand { value, .. }, spelling) = self.spelled_expression()?;
        self.builder.keep_expressions();
        if self.lexeme == Lexeme::Text {
            self.advance()?;
        }
        match (form, self.definitions.contains_key(&name)) {
            ("defconstant", true) => {
                return Err(Fault::new(place, format!("{} is defined twice", quoted(&name))));
            }
            ("defvar", true) => {
                let note = format!("{} keeps its first value, as it does in Lisp", quoted(&name));
                self.builder.note(place, note);
            }
            _ => {
                if let Value::Formula(formula) = value {
                    let line = self.lines.line_of(self.reader.text, place);
                    self.origins.entry(formula).or_insert((name.clone(), line));
                }
                self.definitions.insert(name, (value, spelling));
            }
        }
        Ok(())
    }

    fn zot_call(&mut self) -> Result<(Vec<Statement>, Option<usize>), Fault> {
        let written = self.expression()?;
        let bound = self
            .builder
            .as_constant(written)?
            .to_i128()
            .and_then(|bound| usize::try_from(bound).ok());
        if !bound.is_some_and(|bound| (1..=MAX_BOUND).contains(&bound)) {
            let message =
                format!("the bound must be a whole number from 1 to the limit of {MAX_BOUND}");
            return Err(Fault::new(written.place, message));
        }
        let formula = self.expression()?;
        let (line, root) = (
            self.lines.line_of(self.reader.text, formula.place),
            self.builder.as_formula(formula)?,
        );
        let options = self.options()?;
        let formulas = &mut self.builder.formulas;
        let mut statements = statements(formulas, root, line, &self.origins, self.plugin);
        let mut add = |name: &str, formula| {
            statements.push(Statement { name: Some(name.to_owned()), line: Some(line), formula });
        };
        if self.plugin.has_bit_vectors {
            let truth = formulas.constant(true);
            add("needs_loop", formulas.unary(Unary::Always, truth));
        }
        if let Some(transitions) = options.transitions(formulas) {
            add("transitions", transitions);
        }
        self.add_loop_rule(root, &options, written.place)?;
        self.add_clocks(root, &options)?.into_iter().for_each(|(name, rule)| add(name, rule));
        Ok((statements, bound))
    }
}
