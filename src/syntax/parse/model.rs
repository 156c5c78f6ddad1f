//! Model files: states, initial lines and transitions, in any order.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};

use super::Parser;
use super::guards::Role;
use crate::logic::{Binary, FormulaId, Kripke, PropId, State, Transition};
use crate::syntax::error::{Fault, Place, quoted};
use crate::syntax::lex::Kind;

type Mention<'a> = (Cow<'a, str>, Place);

/// A model whose states may have been mentioned before they are declared.
#[derive(Default)]
struct Draft<'a> {
    states: Vec<State>,
    places: Vec<Place>,
    indices: HashMap<Cow<'a, str>, usize>,
    labels: Vec<Mention<'a>>,
    transitions: Vec<(Option<Mention<'a>>, Mention<'a>, FormulaId)>,
}

impl<'a> Parser<'a, '_> {
    pub fn model(&mut self) -> Result<Kripke, Fault> {
        let mut draft = Draft::default();
        while self.token.kind != Kind::End {
            if self.accept(Kind::Semicolon)? || self.declaration()? {
                continue;
            }
            match self.text() {
                "state" if self.lexer.declaration_follows() => self.states(&mut draft)?,
                "initial" if self.lexer.declaration_follows() => self.targets(None, &mut draft)?,
                _ if self.lexer.peek().kind == Kind::Infix(Binary::Implies) => {
                    let source = self.name("the name of a state")?;
                    self.targets(Some(source), &mut draft)?;
                }
                _ => {
                    let wanted =
                        "`state`, `initial`, a declaration or a transition such as `a -> b`";
                    let help = "constraints go in braces after a state or a transition";
                    return Err(self.expected(wanted).help(help));
                }
            }
        }
        let kripke = draft.resolve(self.token.place)?;
        self.note_dead_ends(&kripke, &draft.places);
        Ok(kripke)
    }

    /// Skips the keyword or arrow, and reads the names of states after it.
    fn state_names(&mut self) -> Result<Vec<Mention<'a>>, Fault> {
        let mut names = Vec::new();
        while names.is_empty() || self.token.kind == Kind::Comma {
            self.advance()?;
            names.push(self.name("the name of a state")?);
        }
        Ok(names)
    }

    fn states(&mut self, draft: &mut Draft<'a>) -> Result<(), Fault> {
        let mut names = Vec::new();
        for (text, place) in self.state_names()? {
            if draft.indices.insert(text.clone(), draft.places.len()).is_some() {
                return Err(Fault::new(
                    place,
                    format!("the state {} is declared twice", quoted(&text)),
                )
                .help("merge the two, or rename one"));
            }
            draft.places.push(place);
            names.push(self.proposition(&text, place)?);
        }
        let labels = self.labels(draft)?;
        let copies = (names.len() - 1).saturating_mul(labels.len());
        self.builder.spend(copies, "labels shared by states", self.previous.place)?;
        let constraint = self.constraints(Role::State)?;
        let state = |name| State { name, labels: labels.clone(), constraint };
        draft.states.extend(names.into_iter().map(state));
        Ok(())
    }

    fn proposition(&mut self, text: &str, place: Place) -> Result<PropId, Fault> {
        let name = self.builder.scope.intern(text);
        self.builder.proposition(name, place).map_err(|fault| fault.help("choose another name"))
    }

    fn labels(&mut self, draft: &mut Draft<'a>) -> Result<Vec<PropId>, Fault> {
        let mut labels = Vec::new();
        if self.text() == "[]" {
            self.advance()?;
        } else if self.accept(Kind::OpenBracket)? {
            while !self.accept(Kind::CloseBracket)? {
                let (text, place) = self.name("a proposition or `]`")?;
                labels.push(self.proposition(&text, place)?);
                draft.labels.push((text, place));
                self.accept(Kind::Comma)?;
            }
        }
        let mut seen = HashSet::new();
        labels.retain(|&label| seen.insert(label));
        Ok(labels)
    }

    fn targets(&mut self, source: Option<Mention<'a>>, draft: &mut Draft<'a>) -> Result<(), Fault> {
        let targets = self.state_names()?;
        if self.token.kind == Kind::Infix(Binary::Implies) {
            return Err(self
                .expected("`;`")
                .help("write each step on its own, as in `a -> b; b -> c;`"));
        }
        let guard = self.constraints(if source.is_some() { Role::Guard } else { Role::Initial })?;
        draft.transitions.extend(targets.into_iter().map(|target| (source.clone(), target, guard)));
        Ok(())
    }

    fn note_dead_ends(&mut self, kripke: &Kripke, places: &[Place]) {
        let sources: HashSet<usize> =
            kripke.transitions.iter().filter_map(|way| way.source).collect();
        for (_, &place) in places.iter().enumerate().filter(|(state, _)| !sources.contains(state)) {
            let name = quoted(place.of(self.lexer.text));
            self.builder
                .note(place, format!("no transition leaves {name}, so no infinite run visits it"));
        }
    }
}

impl Draft<'_> {
    fn resolve(&mut self, end: Place) -> Result<Kripke, Fault> {
        if let Some((text, place)) =
            self.labels.iter().find(|(text, _)| self.indices.contains_key(text))
        {
            return Err(Fault::new(
                *place,
                format!("{} is both a label and a state", quoted(text)),
            )
            .help("a state's name is a proposition already, true there alone; rename the label"));
        }
        let mut transitions = Vec::new();
        for (source, target, guard) in &self.transitions {
            let source = source.as_ref().map(|source| self.index(source)).transpose()?;
            transitions.push(Transition { source, target: self.index(target)?, guard: *guard });
        }
        if self.states.is_empty() {
            return Err(
                Fault::new(end, "the model has no states").help("declare one, as in `state idle;`")
            );
        }
        if transitions.iter().all(|transition| transition.source.is_some()) {
            return Err(Fault::new(end, "the model has no initial state")
                .help("add a line such as `initial idle;` with the name of a state"));
        }
        Ok(Kripke { states: std::mem::take(&mut self.states), transitions })
    }

    fn index(&self, (text, place): &Mention<'_>) -> Result<usize, Fault> {
        self.indices.get(text.as_ref()).copied().ok_or_else(|| {
            Fault::new(*place, format!("there is no state {}", quoted(text)))
                .help("check the spelling, or declare it with `state`")
        })
    }
}
