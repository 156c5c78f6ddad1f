//! What the commands that run outside solvers share.

use cltlb::{Cancellation, Solver};

pub fn solver(text: &str) -> Result<Solver, &'static str> {
    Solver::parse(text).ok_or("expected a program and its arguments, with every quote closed")
}

/// Solvers have process groups of their own, so a signal that ended us at once would leave them.
#[cfg(unix)]
pub fn cancel_on_termination(interrupt: &'static Cancellation) {
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};
    use std::io::IsTerminal;

    // `nohup` leaves no output on the terminal, and its hang-ups must stay ignored.
    let attached = std::io::stdout().is_terminal() || std::io::stderr().is_terminal();
    let signals = [SIGTERM, SIGQUIT].into_iter().chain(attached.then_some(SIGHUP));
    if let Ok(mut signals) = signal_hook::iterator::Signals::new(signals) {
        std::thread::spawn(move || signals.forever().for_each(|_| interrupt.cancel()));
    }
}

#[cfg(not(unix))]
pub fn cancel_on_termination(_: &Cancellation) {}
