//! The front page of `--help`, with the commands in groups.

use clap::Command;

/// A command that no group lists goes under the last heading.
const GROUPS: [(&str, &[&str]); 5] = [
    ("Commands", &["sat", "valid", "core", "audit"]),
    ("Commands for models", &["check", "reach"]),
    ("Commands for a second opinion", &["eval", "verify", "crosscheck", "smt"]),
    ("Commands that show the construction", &["explain", "separate", "automaton"]),
    ("Other commands", &["completions"]),
];

pub fn grouped(command: Command) -> Command {
    let (header, literal) = (command.get_styles().get_header(), command.get_styles().get_literal());
    let mut groups: [Vec<(usize, String)>; GROUPS.len()] = Default::default();
    for subcommand in command.get_subcommands() {
        let (name, about) =
            (subcommand.get_name(), subcommand.get_about().cloned().unwrap_or_default());
        let place = |(group, (_, names)): (usize, &(&str, &[&str]))| {
            Some((group, names.iter().position(|own| *own == name)?))
        };
        let (group, rank) =
            GROUPS.iter().enumerate().find_map(place).unwrap_or((GROUPS.len() - 1, 0));
        groups[group].push((rank, format!("  {literal}{name:<12}{literal:#} {about}\n")));
    }
    let mut template = "{about-with-newline}\n{usage-heading} {usage}\n".to_owned();
    for ((heading, _), mut lines) in GROUPS.iter().zip(groups) {
        lines.sort();
        template += &format!("\n{header}{heading}:{header:#}\n");
        template.extend(lines.into_iter().map(|(_, line)| line));
    }
    template += &format!("\n{header}Options:{header:#}\n{{options}}{{after-help}}");
    command.help_template(template)
}
