//! An SMV file as it is written: modules, whose expressions are code for a stack machine.

use hashbrown::{HashMap, HashSet};

use crate::logic::{Binary, Domain, Number, Relation, Unary};
use crate::syntax::build::Interval;
use crate::syntax::error::Place;

#[derive(Default)]
pub(super) struct Program<'a> {
    pub modules: HashMap<&'a str, Module<'a>>,
    /// The values of all enumerations, which every module sees.
    pub constants: HashSet<&'a str>,
    /// All expressions, in postfix order.
    pub code: Vec<(Operation<'a>, Place)>,
}

/// A stretch of `Program::code`.
#[derive(Clone, Copy)]
pub(super) struct Expression {
    pub start: usize,
    pub end: usize,
}

#[derive(Clone)]
pub(super) enum Operation<'a> {
    Name(&'a str),
    Itself,
    Truth(bool),
    /// With whether it is written as a real.
    Numeral(Number, bool),
    Field(&'a str),
    Index,
    /// What follows, up to `LeaveNext`, is read at the next instant.
    EnterNext,
    LeaveNext,
    Prefix(Unary),
    Window((Unary, Binary), Interval),
    Infix(Binary),
    Compare(Relation),
    Negate,
    /// Of this many operands.
    Sum(usize),
    Multiply,
    Divide,
    Modulo,
    Range,
    Union,
    In,
    Conditional,
    /// Of this many operands: conditions and values in turn.
    Case(usize),
    Set(usize),
    Call(Function, usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    Abs,
    Min,
    Max,
    Count,
    ToInt,
    Bool,
    Floor,
}

/// A step from a module or an array to one of its members.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Key<'a> {
    Field(&'a str),
    Index(Number),
}

impl Key<'_> {
    /// The whole name of this member of `group`. The name of `main` is empty.
    pub fn after(&self, group: &str) -> String {
        match self {
            Key::Field(field) if group.is_empty() => (*field).to_owned(),
            Key::Field(field) => format!("{group}.{field}"),
            Key::Index(index) => format!("{group}[{index}]"),
        }
    }
}

/// A name that is being declared, such as `a.b[1]`.
#[derive(Clone)]
pub(super) struct Path<'a> {
    pub keys: Vec<Key<'a>>,
    pub place: Place,
}

#[derive(Default)]
pub(super) struct Module<'a> {
    pub parameters: Vec<(&'a str, Place)>,
    /// The modules that `ISA` names.
    pub included: Vec<(&'a str, Place)>,
    pub variables: Vec<Declaration<'a>>,
    pub defines: Vec<(Path<'a>, Expression)>,
    /// Each with the place of its first word.
    pub items: Vec<(Item<'a>, Place)>,
}

pub(super) struct Declaration<'a> {
    pub path: Path<'a>,
    pub role: Role,
    /// The ranges of `array … of`, outermost first.
    pub dimensions: Vec<Expression>,
    pub sort: Type<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    State,
    Input,
    Frozen,
}

pub(super) enum Type<'a> {
    Boolean,
    Unbounded(Domain),
    Range(Expression),
    /// Names and integers.
    Enumeration(Vec<Key<'a>>),
    Instance {
        module: &'a str,
        place: Place,
        arguments: Vec<Expression>,
    },
}

/// The instants for which an assignment or a constraint is given.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Timing {
    Initial,
    Always,
    Next,
}

pub(super) enum Item<'a> {
    Assignment { timing: Timing, target: Expression, value: Expression },
    Constraint(Timing, Expression),
    Justice(Expression),
    Compassion([Expression; 2]),
    Property { kind: PropertyKind, name: Option<Path<'a>>, body: Option<Body> },
}

/// What a property says, and the instance that `IN` says it of.
#[derive(Clone, Copy)]
pub(super) struct Body {
    pub formula: Expression,
    pub context: Option<Expression>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum PropertyKind {
    Invariant,
    Ltl,
    Ctl,
    Psl,
    Compute,
}

impl PropertyKind {
    /// How the names of unnamed properties start.
    pub fn stem(self) -> &'static str {
        match self {
            PropertyKind::Invariant => "invar",
            PropertyKind::Ltl => "ltl",
            PropertyKind::Ctl => "ctl",
            PropertyKind::Psl => "psl",
            PropertyKind::Compute => "compute",
        }
    }
}
