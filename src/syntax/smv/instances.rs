//! Instantiates `main` and all the modules within it, and declares their names.

use std::rc::Rc;

use hashbrown::HashSet;

use super::program::{Declaration, Expression, Key, Module, Path, Role, Type};
use super::value::{Element, Leaf};
use super::{Flattener, declared_twice, unsupported};
use crate::logic::{Domain, Extent, Number, Symbol};
use crate::syntax::error::{Fault, Place, quoted};

/// A position in `Flattener::entities`.
pub(super) type EntityId = usize;
const MAIN: EntityId = 0;
/// An entity costs about as much memory as this many operators.
const COST_OF_NAME: usize = 8;

pub(super) struct Entity {
    /// The whole name, such as `cell[1].state`.
    pub name: String,
    pub place: Place,
    pub nature: Nature,
    /// Its members that have an index.
    pub elements: Vec<(Number, EntityId)>,
}

pub(super) enum Nature {
    /// An instance or an array.
    Group,
    /// `codes` are the sorted values of an enumeration of names.
    Variable { role: Role, symbol: Symbol, codes: Option<Rc<[Number]>> },
    /// A parameter is one too, whose code lies in the instance that passed it.
    Define { context: EntityId, code: Expression, is_parameter: bool },
}

enum Work<'a> {
    /// A module's own name, where it is used, and the instance that it fills.
    Enter(&'a str, Place, EntityId),
    Declare(&'a Declaration<'a>, EntityId),
    Leave(&'a str),
}

impl<'a> Flattener<'a, '_> {
    /// Each instance with its module, and again with each module that `ISA` adds to it.
    pub fn instantiate(&mut self) -> Result<Vec<(EntityId, &'a Module<'a>)>, Fault> {
        let (name, place) = (String::new(), Place::default());
        self.entities.push(Entity { name, place, nature: Nature::Group, elements: Vec::new() });
        self.module("main", place, 0)?;
        let (mut work, mut open) = (vec![Work::Enter("main", place, MAIN)], HashSet::new());
        let (mut instances, mut foreign) = (Vec::new(), Vec::new());
        while let Some(next) = work.pop() {
            match next {
                Work::Enter(name, place, _) if !open.insert(name) => {
                    return Err(Fault::new(
                        place,
                        format!("the module {} contains itself", quoted(name)),
                    ));
                }
                Work::Enter(name, place, instance) => {
                    let module = &self.program.modules[name];
                    self.spend(1 + module.items.len(), place)?;
                    instances.push((instance, module));
                    for (path, code) in &module.defines {
                        if path.keys[1..].iter().any(|key| matches!(key, Key::Field(_))) {
                            foreign.push((instance, path, *code));
                        } else {
                            self.define(instance, path, *code)?;
                        }
                    }
                    work.push(Work::Leave(name));
                    work.extend(
                        module
                            .variables
                            .iter()
                            .rev()
                            .map(|declaration| Work::Declare(declaration, instance)),
                    );
                    for &(included, place) in module.included.iter().rev() {
                        self.module(included, place, 0)?;
                        work.push(Work::Enter(included, place, instance));
                    }
                }
                Work::Declare(declaration, instance) => {
                    work.extend(self.declare(declaration, instance)?.into_iter().rev())
                }
                Work::Leave(name) => drop(open.remove(name)),
            }
        }
        // `DEFINE other.x := …` adds to an instance that may come later.
        foreign
            .into_iter()
            .try_for_each(|(instance, path, code)| self.define(instance, path, code))?;
        Ok(instances)
    }

    fn module(&self, name: &str, place: Place, arguments: usize) -> Result<&'a Module<'a>, Fault> {
        match self.program.modules.get(name) {
            Some(module) if module.parameters.len() == arguments => Ok(module),
            Some(module) => {
                let wanted = module.parameters.len();
                Err(Fault::new(
                    place,
                    format!(
                        "the module {} has {wanted} parameter(s), but is given {arguments}",
                        quoted(name)
                    ),
                ))
            }
            None if name == "clock" => Err(unsupported("timed models are", place)),
            None => Err(Fault::new(place, format!("there is no module {}", quoted(name)))),
        }
    }

    pub fn member(&self, group: EntityId, key: Key<'a>) -> Option<EntityId> {
        self.members.get(&(group, key)).copied()
    }

    pub fn name_of(&self, group: EntityId, key: &Key<'_>) -> String {
        key.after(&self.entities[group].name)
    }

    /// A new member of `group`, which is a group itself until it is told otherwise.
    fn add(&mut self, group: EntityId, key: Key<'a>, place: Place) -> Result<EntityId, Fault> {
        let (id, name) = (self.entities.len(), self.name_of(group, &key));
        self.spend(COST_OF_NAME + name.len() / 16, place)?;
        if let Key::Index(index) = &key {
            self.entities[group].elements.push((index.clone(), id));
        }
        if self.members.insert((group, key), id).is_some() {
            return Err(declared_twice(&name, place));
        }
        self.entities.push(Entity { name, place, nature: Nature::Group, elements: Vec::new() });
        Ok(id)
    }

    fn add_path(
        &mut self,
        mut group: EntityId,
        Path { keys, place }: &Path<'a>,
    ) -> Result<EntityId, Fault> {
        for key in &keys[..keys.len() - 1] {
            group = match self.member(group, key.clone()) {
                Some(member) => {
                    self.value_of((member, false), *place).and_then(|value| value.group())?
                }
                None => self.add(group, key.clone(), *place)?,
            };
        }
        self.add(group, keys[keys.len() - 1].clone(), *place)
    }

    fn define(
        &mut self,
        context: EntityId,
        path: &Path<'a>,
        code: Expression,
    ) -> Result<(), Fault> {
        let id = self.add_path(context, path)?;
        self.entities[id].nature = Nature::Define { context, code, is_parameter: false };
        Ok(())
    }

    fn range(&mut self, context: EntityId, code: Expression) -> Result<Extent, Fault> {
        let value = self.evaluate(context, code, None)?;
        match &value.otherwise {
            Leaf::Set(set) if value.cases.is_empty() => match &set[..] {
                [(_, Element::Range(range))] => Some(range.clone()),
                _ => None,
            },
            _ => None,
        }
        .ok_or_else(|| {
            Fault::new(value.place, "expected a type, such as `boolean`, `0..7` or `{on, off}`")
        })
    }

    /// Declares a variable or an array, and gives the instances that are still to be filled.
    fn declare(
        &mut self,
        declaration: &'a Declaration<'a>,
        context: EntityId,
    ) -> Result<Vec<Work<'a>>, Fault> {
        let Declaration { path, role, dimensions, sort } = declaration;
        let mut ids = vec![self.add_path(context, path)?];
        for &dimension in dimensions {
            let Extent { least, greatest, .. } = self.range(context, dimension)?;
            for array in std::mem::take(&mut ids) {
                let mut index = least.clone();
                while index <= greatest {
                    ids.push(self.add(array, Key::Index(index.clone()), path.place)?);
                    index += &Number::ONE;
                }
            }
        }
        let (mut domain, mut extent, mut names) = (Some(Domain::Int), None, Vec::new());
        match sort {
            Type::Instance { place, .. } if *role != Role::State => {
                return Err(Fault::new(*place, "an instance of a module belongs under `VAR`"));
            }
            Type::Instance { module, place, arguments } => {
                let parameters = &self.module(module, *place, arguments.len())?.parameters;
                for &id in &ids {
                    for (&(parameter, place), &code) in parameters.iter().zip(arguments) {
                        let id = self.add(id, Key::Field(parameter), place)?;
                        self.entities[id].nature =
                            Nature::Define { context, code, is_parameter: true };
                    }
                }
                return Ok(ids.into_iter().map(|id| Work::Enter(module, *place, id)).collect());
            }
            Type::Boolean => domain = None,
            Type::Unbounded(own) => domain = Some(*own),
            Type::Range(code) => extent = Some(self.range(context, *code)?),
            Type::Enumeration(values) => {
                self.spend(ids.len().saturating_mul(values.len()), path.place)?;
                let integer = |value: &Key<'_>| {
                    if let Key::Index(integer) = value { Some(integer.clone()) } else { None }
                };
                extent = values.iter().map(integer).collect::<Option<_>>().map(Extent::of_members);
                let truths = ["FALSE", "TRUE"].map(Key::Field);
                if values.len() == 2 && truths.iter().all(|truth| values.contains(truth)) {
                    domain = None;
                } else if truths.iter().any(|truth| values.contains(truth)) {
                    return Err(Fault::new(
                        path.place,
                        "an enumeration cannot mix `TRUE` or `FALSE` with other values",
                    ));
                } else if extent.is_none() {
                    names.extend(values.iter().map(|value| match value {
                        Key::Field(name) => (*name).to_owned(),
                        Key::Index(integer) => integer.to_string(),
                    }));
                }
            }
        }
        for id in ids {
            let (symbols, entity) = (&mut self.builder.formulas.symbols, &mut self.entities[id]);
            let symbol = match domain {
                _ if symbols.get(&entity.name).is_some() => None,
                None => symbols.prop(&entity.name).map(Symbol::Prop),
                Some(domain) => symbols.var(&entity.name, domain).map(Symbol::Var),
            };
            let (symbol, mut codes) =
                (symbol.ok_or_else(|| declared_twice(&entity.name, path.place))?, None);
            match (symbol, &extent) {
                (Symbol::Var(var), Some(extent)) => symbols.restrict(var, extent.clone()),
                (Symbol::Var(var), None) if !names.is_empty() => {
                    symbols.enumerate(var, names.iter().map(String::as_str));
                    codes = symbols
                        .extent(var)
                        .and_then(|extent| extent.members(usize::MAX))
                        .map(Rc::from);
                }
                _ => {}
            }
            entity.nature = Nature::Variable { role: *role, symbol, codes };
        }
        Ok(Vec::new())
    }
}
