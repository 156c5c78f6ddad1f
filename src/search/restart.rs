//! When to restart and when to change mode. The focused mode restarts when recent clauses are
//! worse than usual (Audemard and Simon, Glucose); the stable one follows Luby's sequence.

const FAST_WEIGHT: f64 = 1.0 / 33.0;
const SLOW_WEIGHT: f64 = 1.0 / 10_000.0;
const MARGIN: f64 = 1.1;
const FOCUSED_INTERVAL: u64 = 20;
const STABLE_INTERVAL: u64 = 512;
const MODE_INTERVAL: u64 = 1000;

#[derive(Default)]
pub(super) struct Restarts {
    pub conflicts: u64,
    fast_glue: f64,
    slow_glue: f64,
    last_restart: u64,
    stable_restarts: u64,
    last_switch: u64,
    switches: u64,
}

impl Restarts {
    pub fn note_conflict(&mut self, glue: u32) {
        self.conflicts += 1;
        // Until enough conflicts have passed, both are plain averages.
        let warm_up = 1.0 / self.conflicts as f64;
        self.fast_glue += FAST_WEIGHT.max(warm_up) * (f64::from(glue) - self.fast_glue);
        self.slow_glue += SLOW_WEIGHT.max(warm_up) * (f64::from(glue) - self.slow_glue);
    }

    pub fn take_restart(&mut self, stable: bool) -> bool {
        let waited = self.conflicts - self.last_restart;
        let due = if stable {
            waited >= STABLE_INTERVAL * luby(self.stable_restarts + 1)
        } else {
            waited >= FOCUSED_INTERVAL && self.fast_glue > MARGIN * self.slow_glue
        };
        if due {
            self.last_restart = self.conflicts;
            self.stable_restarts += u64::from(stable);
        }
        due
    }

    pub fn take_switch(&mut self) -> bool {
        let due =
            self.conflicts - self.last_switch >= MODE_INTERVAL * (self.switches / 2 + 1).pow(2);
        if due {
            self.last_switch = self.conflicts;
            self.switches += 1;
        }
        due
    }
}

/// The sequence 1, 1, 2, 1, 1, 2, 4, …, counted from 1.
fn luby(mut position: u64) -> u64 {
    while !(position + 1).is_power_of_two() {
        position -= (1 << position.ilog2()) - 1;
    }
    position.div_ceil(2)
}
