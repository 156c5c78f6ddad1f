//! Formulas as written, hash-consed in one arena.
//!
//! Operands always have smaller ids than their parent, so every pass is a loop over ids and no
//! depth of nesting can overflow the stack. Nothing is simplified here: the bounded question and
//! the evaluator depend on the formula as the user wrote it.

use hashbrown::HashMap;

use super::{Atom, LoopRule, PropId, Rule, Span, Symbols, Tense, VarId, Window};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FormulaId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct AtomId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct WindowId(u32);

impl FormulaId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl AtomId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    Not,
    Next,
    WeakNext,
    Eventually,
    Always,
    Yesterday,
    WeakYesterday,
    Once,
    Historically,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    And,
    Or,
    Implies,
    Iff,
    Xor,
    Until,
    Release,
    WeakUntil,
    StrongRelease,
    Since,
    Trigger,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Constant(bool),
    Prop(PropId),
    Atom(AtomId),
    Unary(Unary, FormulaId),
    Binary(Binary, FormulaId, FormulaId),
    /// `hold U[from,to] goal`, or with `S`. See [`Window`].
    Window(Tense, WindowId, FormulaId, FormulaId),
}

impl Node {
    pub fn operands(self) -> impl DoubleEndedIterator<Item = FormulaId> {
        let slots = match self {
            Node::Unary(_, operand) => [Some(operand), None],
            Node::Binary(_, left, right) | Node::Window(_, _, left, right) => {
                [Some(left), Some(right)]
            }
            _ => [None, None],
        };
        slots.into_iter().flatten()
    }

    /// The same operator on the images of its operands.
    pub fn with_operands(self, mut image: impl FnMut(FormulaId) -> FormulaId) -> Node {
        match self {
            Node::Unary(operator, operand) => Node::Unary(operator, image(operand)),
            Node::Binary(operator, left, right) => {
                Node::Binary(operator, image(left), image(right))
            }
            Node::Window(tense, window, hold, goal) => {
                Node::Window(tense, window, image(hold), image(goal))
            }
            leaf => leaf,
        }
    }

    /// Whether the outermost operator looks at earlier instants.
    pub fn is_past(self) -> bool {
        use {Binary::*, Unary::*};
        matches!(
            self,
            Node::Unary(Yesterday | WeakYesterday | Once | Historically, _)
                | Node::Binary(Since | Trigger, ..)
                | Node::Window(Tense::Past, ..)
        )
    }

    /// Whether the outermost operator looks at later instants.
    pub fn is_future(self) -> bool {
        use {Binary::*, Unary::*};
        matches!(
            self,
            Node::Unary(Next | WeakNext | Eventually | Always, _)
                | Node::Binary(Until | Release | WeakUntil | StrongRelease, ..)
                | Node::Window(Tense::Future, ..)
        )
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Traits {
    is_temporal: bool,
    has_props: bool,
    strong: Span,
    weak: Span,
}

/// An arena of formulas over one set of names.
#[derive(Clone, Debug, Default)]
pub(crate) struct Formulas {
    pub symbols: Symbols,
    /// The formulas that the input named with `let`, for reports to call them so.
    pub abbreviations: Vec<(String, FormulaId)>,
    pub loop_rule: LoopRule,
    nodes: Vec<Node>,
    node_ids: HashMap<Node, FormulaId>,
    atoms: Vec<Atom>,
    atom_ids: HashMap<Atom, AtomId>,
    windows: Vec<Window>,
    window_ids: HashMap<Window, WindowId>,
    /// By formula.
    traits: Vec<Traits>,
    pub(super) compounds: HashMap<Rule, VarId>,
}

impl Formulas {
    /// The number of distinct formulas; ids are below it.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, formula: FormulaId) -> Node {
        self.nodes[formula.index()]
    }

    pub fn atom(&self, atom: AtomId) -> &Atom {
        &self.atoms[atom.index()]
    }

    pub fn window(&self, window: WindowId) -> Window {
        self.windows[window.0 as usize]
    }

    /// Whether any formula in the arena is a window.
    pub fn has_windows(&self) -> bool {
        !self.windows.is_empty()
    }

    /// Whether a temporal operator occurs in it.
    pub fn is_temporal(&self, formula: FormulaId) -> bool {
        self.traits[formula.index()].is_temporal
    }

    /// Whether a proposition occurs in it, if only inside an atom.
    pub fn has_props(&self, formula: FormulaId) -> bool {
        self.traits[formula.index()].has_props
    }

    /// The strong and the weak shifts that a condition adds to a term. A temporal one adds none,
    /// since it is lifted out of any atom.
    pub(super) fn reads(&self, condition: FormulaId) -> (Span, Span) {
        let Traits { is_temporal, strong, weak, .. } = self.traits[condition.index()];
        if is_temporal { Default::default() } else { (strong, weak) }
    }

    pub fn add(&mut self, node: Node) -> FormulaId {
        let fresh = FormulaId(self.nodes.len() as u32);
        let formula = *self.node_ids.entry(node).or_insert(fresh);
        if formula == fresh {
            self.traits.push(self.traits_of(node));
            self.nodes.push(node);
        }
        formula
    }

    fn traits_of(&self, node: Node) -> Traits {
        let own = match node {
            Node::Prop(_) => Traits { has_props: true, ..Traits::default() },
            Node::Atom(atom) => {
                let Atom { term, strong, weak, .. } = self.atom(atom);
                let has_props = self.symbols.compounds(term).any(|(_, inner)| inner.has_props);
                Traits { is_temporal: false, has_props, strong: *strong, weak: *weak }
            }
            _ => Traits { is_temporal: node.is_past() || node.is_future(), ..Traits::default() },
        };
        node.operands().map(|operand| self.traits[operand.index()]).fold(own, |sum, inner| Traits {
            is_temporal: sum.is_temporal || inner.is_temporal,
            has_props: sum.has_props || inner.has_props,
            strong: sum.strong.union(inner.strong),
            weak: sum.weak.union(inner.weak),
        })
    }

    pub fn constant(&mut self, value: bool) -> FormulaId {
        self.add(Node::Constant(value))
    }

    pub fn prop(&mut self, prop: PropId) -> FormulaId {
        self.add(Node::Prop(prop))
    }

    pub fn constraint(&mut self, atom: Atom) -> FormulaId {
        let id = *self.atom_ids.entry(atom).or_insert_with_key(|atom| {
            self.atoms.push(atom.clone());
            AtomId(self.atoms.len() as u32 - 1)
        });
        self.add(Node::Atom(id))
    }

    pub fn unary(&mut self, operator: Unary, operand: FormulaId) -> FormulaId {
        self.add(Node::Unary(operator, operand))
    }

    pub fn binary(&mut self, operator: Binary, left: FormulaId, right: FormulaId) -> FormulaId {
        self.add(Node::Binary(operator, left, right))
    }

    /// `hold U[from,to] goal` or `hold S[from,to] goal`, as one node.
    pub fn within(
        &mut self,
        tense: Tense,
        window: Window,
        hold: FormulaId,
        goal: FormulaId,
    ) -> FormulaId {
        let id = *self.window_ids.entry(window).or_insert_with(|| {
            self.windows.push(window);
            WindowId(self.windows.len() as u32 - 1)
        });
        self.add(Node::Window(tense, id, hold, goal))
    }

    pub fn not(&mut self, operand: FormulaId) -> FormulaId {
        self.unary(Unary::Not, operand)
    }

    /// `wX false`.
    pub fn last_instant(&mut self) -> FormulaId {
        let never = self.constant(false);
        self.unary(Unary::WeakNext, never)
    }

    /// The conjunction, grouped left; `true` for no operands.
    pub fn all(&mut self, operands: impl IntoIterator<Item = FormulaId>) -> FormulaId {
        let joined =
            operands.into_iter().reduce(|left, right| self.binary(Binary::And, left, right));
        joined.unwrap_or_else(|| self.constant(true))
    }

    /// The disjunction, grouped left; `false` for no operands.
    pub fn any(&mut self, operands: impl IntoIterator<Item = FormulaId>) -> FormulaId {
        let joined =
            operands.into_iter().reduce(|left, right| self.binary(Binary::Or, left, right));
        joined.unwrap_or_else(|| self.constant(false))
    }

    /// The distinct subformulas of `root`, operands before their parents and `root` last.
    pub fn subformulas(&self, root: FormulaId) -> Vec<FormulaId> {
        let mut used = vec![false; root.index() + 1];
        used[root.index()] = true;
        let mut found = Vec::new();
        for formula in (0..=root.0).rev().map(FormulaId) {
            if used[formula.index()] {
                found.push(formula);
                for operand in self.node(formula).operands() {
                    used[operand.index()] = true;
                }
            }
        }
        found.reverse();
        found
    }

    /// The distinct conjuncts of `root`, from left to right.
    pub fn conjuncts(&self, root: FormulaId) -> Vec<FormulaId> {
        let mut seen = vec![false; root.index() + 1];
        let (mut pending, mut found) = (vec![root], Vec::new());
        while let Some(formula) = pending.pop() {
            match self.node(formula) {
                _ if std::mem::replace(&mut seen[formula.index()], true) => {}
                Node::Binary(Binary::And, left, right) => pending.extend([right, left]),
                _ => found.push(formula),
            }
        }
        found
    }

    /// The distinct atoms of `root`.
    pub fn atoms_of(&self, root: FormulaId) -> Vec<AtomId> {
        let atom_of = |formula| match self.node(formula) {
            Node::Atom(atom) => Some(atom),
            _ => None,
        };
        self.subformulas(root).into_iter().filter_map(atom_of).collect()
    }

    /// The paper's look-back and look-ahead: every shift that an atom of `root` reads.
    pub fn span(&self, root: FormulaId) -> Span {
        let Traits { strong, weak, .. } = self.traits[root.index()];
        strong.union(weak)
    }
}
