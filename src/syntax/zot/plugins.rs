//! Zot's plugins, and the points on which they ask different questions.

use super::reader::{Lexeme, Reader};
use crate::syntax::error::{Fault, Place, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Arithmetic {
    None,
    Ae2zot,
    Ae2bvzot,
    Ae2sbvzot,
}

#[derive(Debug)]
pub(super) struct Plugin {
    pub name: &'static str,
    /// Which plugin's rules for symbolic valuations and clocks it has.
    pub arithmetic: Arithmetic,
    /// It accepts no path without a loop, and `alw` and `som` are operators of their own.
    pub has_bit_vectors: bool,
    /// The propositions agree just before the loop and at K.
    pub ties_props: bool,
    /// So do the atoms.
    pub ties_atoms_early: bool,
    /// `true` and `false` are truth values, and not just names.
    has_truth_words: bool,
}

const fn plugin(name: &'static str) -> Plugin {
    Plugin {
        name,
        arithmetic: Arithmetic::None,
        has_bit_vectors: false,
        ties_props: true,
        ties_atoms_early: false,
        has_truth_words: true,
    }
}

/// Those whose time starts at 0 and whose formula holds at 1. The others' has no start, or is not
/// discrete. The first is the default.
static PLUGINS: [Plugin; 10] = [
    Plugin { arithmetic: Arithmetic::Ae2zot, ..plugin("ae2zot") },
    Plugin {
        arithmetic: Arithmetic::Ae2sbvzot,
        has_bit_vectors: true,
        ties_props: false,
        ..plugin("ae2sbvzot")
    },
    Plugin {
        arithmetic: Arithmetic::Ae2bvzot,
        has_bit_vectors: true,
        ties_atoms_early: true,
        ..plugin("ae2bvzot")
    },
    Plugin { has_truth_words: false, ..plugin("eezot") },
    Plugin { has_truth_words: false, ..plugin("meezot") },
    plugin("smteezot"),
    plugin("smtmeezot"),
    Plugin { has_bit_vectors: true, ..plugin("bvzot") },
    Plugin { has_bit_vectors: true, ties_props: false, ..plugin("sbvzot") },
    Plugin { arithmetic: Arithmetic::Ae2zot, ..plugin("cltlb") },
];

impl Plugin {
    fn named(name: &str) -> Option<&'static Plugin> {
        PLUGINS.iter().find(|plugin| plugin.name.eq_ignore_ascii_case(name))
    }

    /// The plugin of the `zot` call, or for a bare `zot` the last one that the file uses or loads.
    /// Definitions come before the call and depend on it, hence this look ahead.
    pub fn of_file(text: &str) -> &'static Plugin {
        let (mut reader, mut found, mut is_loading) = (Reader::new(text), &PLUGINS[0], false);
        while let Ok((lexeme, place)) = reader.next_token() {
            let word = place.of(text);
            match (lexeme, word.rsplit_once(':')) {
                (Lexeme::End, _) => break,
                (Lexeme::Close, _) => is_loading = false,
                (Lexeme::Atom, Some((package, name))) if name.eq_ignore_ascii_case("zot") => {
                    return Plugin::named(package.trim_end_matches(':')).unwrap_or(found);
                }
                (Lexeme::Atom, _) if is_loading => {
                    found = Plugin::named(word.trim_start_matches(':')).unwrap_or(found);
                }
                _ => is_loading |= LOADERS.iter().any(|loader| loader.eq_ignore_ascii_case(word)),
            }
        }
        found
    }

    /// The truth value that a proposition's name stands for. Zot reads the name as Lisp.
    pub fn truth_value(&self, name: &str) -> Option<bool> {
        match name {
            "t" | "nil" => Some(name == "t"),
            "true" | "false" if self.has_truth_words => Some(name == "true"),
            _ => None,
        }
    }
}

/// The forms that name packages.
pub(super) const LOADERS: [&str; 5] =
    ["asdf:operate", "asdf:oos", "asdf:load-system", "require", "use-package"];

pub(super) fn check_plugin(name: &str, place: Place) -> Result<(), Fault> {
    Plugin::named(name).map(drop).ok_or_else(|| {
        let names: Vec<&str> = PLUGINS.iter().map(|plugin| plugin.name).collect();
        Fault::new(place, format!("the package {} is unsupported", quoted(name)))
            .help(format!("these plugins are read: {}", names.join(", ")))
    })
}
