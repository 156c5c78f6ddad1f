//! Reads modules and their sections.

use super::expression::function;
use super::lex::{Kind, Token, token_after};
use super::program::{Body, Declaration, Item, Key, Module, Path, Program, PropertyKind};
use super::program::{Expression, Role, Timing, Type};
use super::{declared_twice, unsupported};
use crate::logic::{Domain, Number};
use crate::syntax::build::Builder;
use crate::syntax::error::{Fault, Place, quoted};

const SECTIONS: [&str; 24] = [
    "MODULE",
    "VAR",
    "IVAR",
    "FROZENVAR",
    "DEFINE",
    "MDEFINE",
    "CONSTANTS",
    "ASSIGN",
    "INIT",
    "INVAR",
    "TRANS",
    "FAIRNESS",
    "JUSTICE",
    "COMPASSION",
    "ISA",
    "LTLSPEC",
    "INVARSPEC",
    "SPEC",
    "CTLSPEC",
    "PSLSPEC",
    "COMPUTE",
    "FUN",
    "URGENT",
    "PRED",
];
const KEYWORDS: [&str; 26] = [
    "case", "esac", "init", "next", "self", "mod", "union", "in", "xor", "xnor", "TRUE", "FALSE",
    "array", "of", "IN", "X", "F", "G", "Y", "Z", "O", "H", "U", "V", "S", "T",
];

pub(super) struct SmvParser<'a, 'b> {
    text: &'a str,
    pub token: Token<'a>,
    pub builder: &'b mut Builder,
    pub program: Program<'a>,
}

pub(super) fn parse<'a>(text: &'a str, builder: &mut Builder) -> Result<Program<'a>, Fault> {
    let mut parser =
        SmvParser { text, token: token_after(text, 0)?, builder, program: Program::default() };
    if parser.token.text == "@" {
        return Err(unsupported("timed models are", parser.token.place));
    }
    loop {
        parser.expect("MODULE")?;
        let (name, place) = parser.name()?;
        let module = parser.module()?;
        if parser.program.modules.insert(name, module).is_some() {
            return Err(declared_twice(name, place));
        } else if parser.token.kind == Kind::End {
            return Ok(parser.program);
        }
    }
}

impl<'a> SmvParser<'a, '_> {
    /// Moves on, and gives the place of the token left behind.
    pub fn advance(&mut self) -> Result<Place, Fault> {
        let left = self.token.place;
        self.token = self.peek()?;
        Ok(left)
    }

    pub fn peek(&self) -> Result<Token<'a>, Fault> {
        token_after(self.text, self.token.place.end())
    }

    pub fn accept(&mut self, text: &str) -> Result<bool, Fault> {
        if self.token.text == text { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub fn expect(&mut self, text: &str) -> Result<Place, Fault> {
        if self.token.text == text {
            self.advance()
        } else {
            Err(self.expected(&format!("`{text}`")))
        }
    }

    pub fn expected(&self, wanted: &str) -> Fault {
        Fault::expected(wanted, self.token.place, self.text)
    }

    fn is_at_section(&self) -> bool {
        self.token.kind == Kind::End || SECTIONS.contains(&self.token.text)
    }

    pub fn is_at_name(&self) -> bool {
        self.token.kind == Kind::Word
            && !self.is_at_section()
            && !KEYWORDS.contains(&self.token.text)
    }

    pub fn name(&mut self) -> Result<(&'a str, Place), Fault> {
        match self.token.kind {
            _ if self.is_at_name() => Ok((self.token.text.trim_matches('"'), self.advance()?)),
            Kind::Word => Err(self.expected("a name").help("SMV reserves this word")),
            _ => Err(self.expected("a name")),
        }
    }

    /// What follows a dot, which may be a number.
    pub fn field(&mut self) -> Result<(&'a str, Place), Fault> {
        if self.token.kind == Kind::Numeral {
            Ok((self.token.text, self.advance()?))
        } else {
            self.name()
        }
    }

    /// A number, and whether it is written as a real.
    pub fn numeral(&mut self) -> Result<(Number, bool), Fault> {
        let Token { kind, text, place } = self.token;
        if kind != Kind::Numeral {
            return Err(self.expected("a number"));
        } else if text.contains('_') {
            return Err(unsupported("words are", place));
        }
        let value =
            self.builder.value_of_numeral(text.trim_start_matches(['f', 'F', '\'']), place)?;
        self.advance()?;
        Ok((value, !text.bytes().all(|byte| byte.is_ascii_digit())))
    }

    fn integer(&mut self) -> Result<Number, Fault> {
        let is_negative = !self.accept("+")? && self.accept("-")?;
        let place = self.token.place;
        match self.numeral()? {
            (_, true) => Err(Fault::new(place, "this is not an integer")),
            (value, _) => Ok(if is_negative { -value } else { value }),
        }
    }

    /// Items with commas between them, and then `end`.
    fn list<T>(
        &mut self,
        end: &str,
        mut item: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut items = Vec::new();
        while !self.accept(end)? {
            if !items.is_empty() && !self.accept(",")? {
                return Err(self.expected(&format!("`,` or `{end}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn module(&mut self) -> Result<Module<'a>, Fault> {
        let mut module = Module::default();
        if self.accept("(")? {
            module.parameters = self.list(")", Self::name)?;
        }
        while self.token.kind != Kind::End && self.token.text != "MODULE" {
            if !self.is_at_section() {
                return Err(self.expected("an operator, or a section such as `VAR` or `ASSIGN`"));
            }
            let (section, place) = (self.token.text, self.advance()?);
            match section {
                "VAR" | "IVAR" | "FROZENVAR" | "DEFINE" | "MDEFINE" | "ASSIGN" => {
                    while !self.is_at_section() {
                        self.entry(section, &mut module)?;
                        self.expect(";")?;
                    }
                }
                "CONSTANTS" => {
                    let names = self.list(";", Self::name)?;
                    self.program.constants.extend(names.into_iter().map(|(name, _)| name));
                }
                "ISA" => module.included.push(self.name()?),
                _ => {
                    module.items.push((self.item(section, place)?, place));
                    self.accept(";")?;
                }
            }
        }
        Ok(module)
    }

    fn entry(&mut self, section: &str, module: &mut Module<'a>) -> Result<(), Fault> {
        let role = match section {
            "VAR" => Role::State,
            "IVAR" => Role::Input,
            "FROZENVAR" => Role::Frozen,
            "ASSIGN" => {
                let place = self.token.place;
                module.items.push((self.assignment()?, place));
                return Ok(());
            }
            _ => return self.define(&mut module.defines),
        };
        let (path, mut dimensions) = (self.path()?, Vec::new());
        self.expect(":")?;
        while self.accept("array")? {
            self.refuse_foreign_type()?;
            dimensions.push(self.expression()?);
            self.expect("of")?;
        }
        module.variables.push(Declaration { path, role, dimensions, sort: self.sort()? });
        Ok(())
    }

    fn path(&mut self) -> Result<Path<'a>, Fault> {
        let (first, mut place) = self.name()?;
        let mut keys = vec![Key::Field(first)];
        loop {
            if self.accept(".")? {
                let (field, last) = self.field()?;
                keys.push(Key::Field(field));
                place = place.to(last);
            } else if self.accept("[")? {
                keys.push(Key::Index(self.integer()?));
                place = place.to(self.expect("]")?);
            } else {
                return Ok(Path { keys, place });
            }
        }
    }

    /// A list such as `[[1, 2], [3, 4]]` defines one name for each element.
    fn define(&mut self, defines: &mut Vec<(Path<'a>, Expression)>) -> Result<(), Fault> {
        let mut path = self.path()?;
        let own = path.keys.len();
        self.expect(":=")?;
        loop {
            while self.accept("[")? {
                path.keys.push(Key::Index(Number::ZERO));
            }
            self.builder.spend(path.keys.len(), "arrays", path.place)?;
            defines.push((path.clone(), self.expression()?));
            while path.keys.len() > own && self.accept("]")? {
                path.keys.pop();
            }
            let Some(Key::Index(index)) = path.keys[own..].last_mut() else { return Ok(()) };
            *index += &Number::ONE;
            self.expect(",")?;
        }
    }

    fn refuse_foreign_type(&self) -> Result<(), Fault> {
        let subject = match (self.token.text, self.peek()?.text) {
            ("word" | "Word", "[") | ("signed" | "unsigned", "word" | "Word") => "words are",
            ("process", _) => {
                return Err(Fault::new(self.token.place, "`process` is unsupported")
                    .help("add an input that says which instance moves, and pass it to them"));
            }
            ("of" | "integer", "of") | ("of", _) => "arrays without bounds are",
            _ => return Ok(()),
        };
        Err(unsupported(subject, self.token.place))
    }

    fn sort(&mut self) -> Result<Type<'a>, Fault> {
        self.refuse_foreign_type()?;
        let sort = match (self.token.text, self.peek()?.text) {
            ("boolean", _) => Type::Boolean,
            ("integer" | "Integer", _) => Type::Unbounded(Domain::Int),
            ("real" | "Real", _) => Type::Unbounded(Domain::Real),
            ("{", "}") => return Err(Fault::new(self.token.place, "this type has no values")),
            ("{", _) => {
                self.advance()?;
                return self.list("}", Self::enumerated).map(Type::Enumeration);
            }
            (word, next)
                if self.is_at_name()
                    && (next == ";" || next == "(" && function(word).is_none()) =>
            {
                let (module, place) = self.name()?;
                let arguments =
                    if self.accept("(")? { self.list(")", Self::expression)? } else { Vec::new() };
                return Ok(Type::Instance { module, place, arguments });
            }
            _ => return self.expression().map(Type::Range),
        };
        self.advance().map(|_| sort)
    }

    fn enumerated(&mut self) -> Result<Key<'a>, Fault> {
        if self.token.kind != Kind::Word {
            return self.integer().map(Key::Index);
        }
        let name = match self.token.text {
            truth @ ("TRUE" | "FALSE") => self.advance().map(|_| truth)?,
            _ => self.name()?.0,
        };
        self.program.constants.insert(name);
        Ok(Key::Field(name))
    }

    fn assignment(&mut self) -> Result<Item<'a>, Fault> {
        let timing = match self.token.text {
            "init" => Timing::Initial,
            "next" => Timing::Next,
            _ => Timing::Always,
        };
        if timing != Timing::Always {
            self.advance()?;
            self.expect("(")?;
        }
        let target = self.expression()?;
        if timing != Timing::Always {
            self.expect(")")?;
        }
        self.expect(":=")?;
        Ok(Item::Assignment { timing, target, value: self.expression()? })
    }

    fn item(&mut self, section: &str, place: Place) -> Result<Item<'a>, Fault> {
        let kind = match section {
            "INIT" => return Ok(Item::Constraint(Timing::Initial, self.expression()?)),
            "INVAR" => return Ok(Item::Constraint(Timing::Always, self.expression()?)),
            "TRANS" => return Ok(Item::Constraint(Timing::Next, self.expression()?)),
            "FAIRNESS" | "JUSTICE" => return Ok(Item::Justice(self.expression()?)),
            "COMPASSION" => {
                self.expect("(")?;
                let pair = self.list(")", Self::expression)?.try_into();
                return pair
                    .map(Item::Compassion)
                    .map_err(|_| Fault::new(place, "`COMPASSION` takes two conditions"));
            }
            "LTLSPEC" => PropertyKind::Ltl,
            "INVARSPEC" => PropertyKind::Invariant,
            "SPEC" | "CTLSPEC" => PropertyKind::Ctl,
            "PSLSPEC" => PropertyKind::Psl,
            "COMPUTE" => PropertyKind::Compute,
            "URGENT" => return Err(unsupported("timed models are", place)),
            _ => return Err(unsupported(&format!("{} is", quoted(section)), place)),
        };
        let mut name = None;
        if self.accept("NAME")? {
            name = Some(self.path()?);
            self.expect(":=")?;
        }
        if !matches!(kind, PropertyKind::Ltl | PropertyKind::Invariant) {
            while !self.is_at_section() {
                self.advance()?;
            }
            return Ok(Item::Property { kind, name, body: None });
        }
        let formula = self.expression()?;
        let context = if self.accept("IN")? { Some(self.expression()?) } else { None };
        Ok(Item::Property { kind, name, body: Some(Body { formula, context }) })
    }
}
