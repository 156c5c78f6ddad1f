//! Shares of a run's time, for the questions that are asked beside the main one.

use std::time::Duration;

use super::Settings;
use crate::search::Instant;

impl Settings {
    /// One part in `parts` of the time that is left, if there is a deadline.
    pub fn share(&self, parts: usize) -> Option<Duration> {
        let left = self.limits.deadline?.saturating_duration_since(Instant::now());
        Some(left / u32::try_from(parts).unwrap_or(u32::MAX).max(1))
    }

    /// These settings for no longer than `time`.
    pub fn within(&self, time: Duration) -> Settings {
        let mut settings = self.clone();
        let deadlines = [self.limits.deadline, Instant::now().checked_add(time)];
        settings.limits.deadline = deadlines.into_iter().flatten().min();
        settings
    }

    /// For a side question: `time`, but at most one part in `parts` of what is left. It keeps its
    /// progress to itself, and every search may answer it.
    pub fn aside(&self, time: Duration, parts: usize) -> Settings {
        let limits = self.within(self.share(parts).map_or(time, |share| share.min(time))).limits;
        Settings { limits, threads: self.threads, ..Settings::default() }
    }
}
