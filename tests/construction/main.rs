//! Separation, automata and explanations, through the library.

mod automata;
mod explanations;
mod separation;

use cltlb::Formula;
use fastrand::Rng;

/// Names that would be markup, entities or escapes if they were not treated as text.
const AWKWARD: [&str; 3] = ["</text><b id='x'>", "a\"b\\", "&lt; é 日本"];

fn formula(text: &str) -> Formula {
    Formula::parse(text).unwrap_or_else(|error| panic!("{error} in {text}"))
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
}

/// A formula over `letters` in which every operator is as likely as any other.
fn random_text(rng: &mut Rng, depth: usize, letters: &[&str]) -> String {
    const UNARY: [&str; 8] = ["!", "X", "F", "G", "Y", "Z", "O", "H"];
    const BINARY: [&str; 11] = ["&", "|", "->", "<->", "xor", "U", "R", "W", "M", "S", "T"];
    if depth == 0 {
        return (*rng.choice(letters).unwrap()).to_owned();
    }
    let first = random_text(rng, depth - 1, letters);
    match rng.usize(..UNARY.len() + BINARY.len()) {
        choice if choice < UNARY.len() => format!("{} ({first})", UNARY[choice]),
        choice => {
            let depth = rng.usize(..depth);
            format!(
                "({first}) {} ({})",
                BINARY[choice - UNARY.len()],
                random_text(rng, depth, letters)
            )
        }
    }
}

/// The content of every `text` element of an SVG picture, which must be well-formed.
fn texts(svg: &str) -> Vec<String> {
    let picture = roxmltree::Document::parse(svg).unwrap();
    let texts = picture.descendants().filter(|node| node.has_tag_name("text"));
    texts.filter_map(|node| node.text().map(str::to_owned)).collect()
}
