//! A proof as its users hold it: text with a known claim.

use std::fmt;
use std::sync::Arc;

use super::{Claim, Command};

/// A proof of a verdict that has no witness, in the format of `docs/proofs.md`.
///
/// `Display` gives the text of its file. It means nothing until it is verified against an input,
/// with [`Formula::verify`](crate::Formula::verify) or [`Property::verify`](crate::Property::verify).
#[derive(Clone, Debug)]
pub struct Proof {
    pub(crate) text: Arc<str>,
    pub(crate) claim: Claim,
    /// Its steps in words, for people. A proof that was read has none.
    pub(crate) reasons: Vec<String>,
}

impl Proof {
    /// Whether it claims a verdict of `check` or `reach`, and so is about a [`Property`](crate::Property).
    pub fn is_about_property(&self) -> bool {
        !matches!(self.claim.command, Command::Sat | Command::Valid)
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}
