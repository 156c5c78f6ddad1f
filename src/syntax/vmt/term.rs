//! SMT-LIB terms, read with a stack of open forms.

use std::rc::Rc;

use hashbrown::HashMap;

use super::{
    Global, Horizon, Meaning, Sort, Value, VmtParser, never_closed, unquoted, unsupported,
};
use crate::logic::{Quantity, Symbol, Unary};
use crate::syntax::error::{Fault, Place, quoted};
use crate::syntax::limits::check_nesting;
use crate::syntax::sexpr::Lexeme;

enum Form<'a> {
    Application(&'a str),
    Annotation,
    /// The list of a `let`, with the names so far.
    Bindings(Vec<&'a str>),
    /// The body of a `let`.
    Body(Vec<&'a str>),
    /// The body of a function, and the offset at which reading goes on after it.
    Call {
        names: Vec<&'a str>,
        result: Sort,
        resume: usize,
    },
}

struct Open<'a> {
    form: Form<'a>,
    head: Place,
    /// Where its operands start in `Stack::values`.
    first: usize,
}

#[derive(Default)]
struct Stack<'a> {
    open: Vec<Open<'a>>,
    values: Vec<Value>,
    /// The meanings of each bound name, innermost last, each with the `calls` that it was bound in.
    locals: HashMap<&'a str, Vec<(Value, usize)>>,
    calls: usize,
}

impl<'a> Stack<'a> {
    fn bind(&mut self, names: &[&'a str], first: usize) {
        for (name, value) in names.iter().zip(self.values.drain(first..)) {
            self.locals.entry(name).or_default().push((value, self.calls));
        }
    }

    fn unbind(&mut self, names: &[&'a str]) {
        for name in names {
            self.locals.get_mut(name).and_then(Vec::pop);
        }
    }

    fn local(&self, name: &str) -> Option<&Value> {
        let (value, calls) = self.locals.get(name)?.last()?;
        (*calls == self.calls).then_some(value)
    }
}

impl<'a> VmtParser<'a, '_> {
    pub(super) fn term(&mut self) -> Result<Value, Fault> {
        let mut stack = Stack::default();
        loop {
            match (self.lexeme, stack.open.last()) {
                (Lexeme::Open, _) => {
                    self.open(&mut stack)?;
                    continue;
                }
                (Lexeme::Atom, _) => {
                    let value = self.leaf(&stack)?;
                    stack.values.push(value);
                }
                (Lexeme::End, Some(open)) => return Err(never_closed(open.head)),
                _ => return Err(Fault::expected("a term", self.place, self.reader.text)),
            }
            while self.reduce(&mut stack)? {}
            if stack.open.is_empty()
                && let Some(value) = stack.values.pop()
            {
                return Ok(value);
            }
        }
    }

    fn open(&mut self, stack: &mut Stack<'a>) -> Result<(), Fault> {
        check_nesting(stack.open.len(), self.advance()?)?;
        if self.lexeme == Lexeme::Open {
            let place = self.skip()?;
            return Err(unsupported(&format!("{} is", quoted(place.of(self.reader.text))), place));
        }
        let (name, head) = self.symbol("the name of a function")?;
        let form = match head.of(self.reader.text) {
            "!" => Form::Annotation,
            "let" => {
                self.expect(Lexeme::Open, "a list of bindings")?;
                self.expect(Lexeme::Open, "a binding")?;
                Form::Bindings(vec![self.symbol("a name")?.0])
            }
            "forall" | "exists" | "match" | "as" | "_" => {
                return Err(unsupported(&format!("{} is", quoted(name)), head));
            }
            _ => Form::Application(name),
        };
        stack.open.push(Open { form, head, first: stack.values.len() });
        Ok(())
    }

    /// Gives the newest value to the innermost form, and says whether that made another value.
    fn reduce(&mut self, stack: &mut Stack<'a>) -> Result<bool, Fault> {
        let Some(Open { form, head, first }) = stack.open.pop() else { return Ok(false) };
        let form = match form {
            Form::Application(_) if self.lexeme != Lexeme::Close => form,
            Form::Application(name) => {
                let place = head.to(self.advance()?);
                let parent = stack.open.last().map(|open| &open.form);
                match self.global(name, head).cloned() {
                    Some(Global::Function { parameters, result, body }) => {
                        self.call(stack, &parameters, first, place, body)?;
                        let names = parameters.iter().map(|(name, _)| *name).collect();
                        Form::Call { names, result, resume: place.end() }
                    }
                    // Nested sums are added up once, which keeps them linear.
                    _ if name == "+" && matches!(parent, Some(Form::Application("+"))) => {
                        return Ok(true);
                    }
                    _ => {
                        let operands = stack.values.split_off(first);
                        let horizon = operands.iter().map(|operand| operand.horizon).max();
                        let own =
                            if name.starts_with("ltl.") { Horizon::Run } else { Horizon::State };
                        let meaning = self.apply(name, &operands, head, place)?;
                        stack.values.push(Value {
                            meaning,
                            horizon: own.max(horizon.unwrap_or(own)),
                            place,
                        });
                        return Ok(true);
                    }
                }
            }
            Form::Annotation => {
                self.attributes(&stack.values[first])?;
                return self.expect(Lexeme::Close, "an attribute or `)`").map(|_| true);
            }
            Form::Bindings(mut names) => {
                self.expect(Lexeme::Close, "`)`")?;
                if self.lexeme == Lexeme::Open {
                    self.advance()?;
                    names.push(self.symbol("a name")?.0);
                    Form::Bindings(names)
                } else {
                    self.expect(Lexeme::Close, "a binding or `)`")?;
                    stack.bind(&names, first);
                    Form::Body(names)
                }
            }
            Form::Body(names) => {
                stack.unbind(&names);
                return self.expect(Lexeme::Close, "`)`").map(|_| true);
            }
            Form::Call { names, result, resume } => {
                self.check_sort(&stack.values[first], result)?;
                stack.values[first].place = head;
                stack.unbind(&names);
                stack.calls -= 1;
                return self.jump(resume).map(|()| true);
            }
        };
        stack.open.push(Open { form, head, first });
        Ok(false)
    }

    /// Binds the operands from `first` on, and goes to the function's body.
    fn call(
        &mut self,
        stack: &mut Stack<'a>,
        parameters: &[(&'a str, Sort)],
        first: usize,
        place: Place,
        body: Place,
    ) -> Result<(), Fault> {
        if stack.values.len() - first != parameters.len() {
            let message = format!("this function takes {} operand(s)", parameters.len());
            return Err(Fault::new(place, message));
        }
        for (value, (_, sort)) in stack.values[first..].iter().zip(parameters) {
            self.check_sort(value, *sort)?;
        }
        self.builder.spend(1 + (body.end() - body.start()) / 8, "calls of functions", place)?;
        stack.calls += 1;
        stack.bind(&parameters.iter().map(|(name, _)| *name).collect::<Vec<_>>(), first);
        self.jump(body.start())
    }

    /// A definition that comes before `place`, so that no function can call itself.
    fn global(&self, name: &str, place: Place) -> Option<&Global<'a>> {
        self.globals.get(name).filter(|(_, from)| *from <= place.start()).map(|(global, _)| global)
    }

    fn leaf(&mut self, stack: &Stack<'a>) -> Result<Value, Fault> {
        let place = self.advance()?;
        let word = place.of(self.reader.text);
        let name = unquoted(word);
        let known = stack.local(name).or_else(|| match self.global(name, place) {
            Some(Global::Value(value)) => Some(value),
            _ => None,
        });
        if let Some(value) = known {
            return Ok(Value { place, ..value.clone() });
        }
        let (state, shift) = self.primed.get(name).map_or((name, 0), |(state, _)| (state, 1));
        let formulas = &mut self.builder.formulas;
        let digits = word.strip_prefix('-').unwrap_or(word);
        let meaning = match formulas.symbols.get(state) {
            Some(Symbol::Var(var)) => Meaning::Term(Rc::new(Quantity::variable(var, shift))),
            Some(Symbol::Prop(prop)) => {
                let now = formulas.prop(prop);
                Meaning::Formula(if shift == 0 { now } else { formulas.unary(Unary::Next, now) })
            }
            None if matches!(name, "true" | "false") => {
                Meaning::Formula(formulas.constant(name == "true"))
            }
            None if digits.starts_with(|first: char| first.is_ascii_digit()) => Meaning::Term(
                Rc::new(Quantity::constant(self.builder.value_of_numeral(word, place)?)),
            ),
            None if word.starts_with('#') => return Err(unsupported("bit vectors are", place)),
            None if self.global(name, place).is_some() => {
                return Err(Fault::new(place, format!("{} needs operands", quoted(name))));
            }
            None => return Err(Fault::new(place, format!("{} is not declared", quoted(state)))),
        };
        Ok(Value {
            meaning,
            horizon: if shift == 0 { Horizon::State } else { Horizon::Step },
            place,
        })
    }
}
