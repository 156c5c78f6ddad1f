//! What the machine has, and what this process uses of it.

use std::fs::read_to_string;
use std::num::NonZeroUsize;

/// The rest is left to other processes, and to the time between two looks at the limit.
const DEFAULT_MEMORY_PERCENT: usize = 80;

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZeroUsize::get)
}

/// A share of the machine's memory or of the container's, in bytes. Only Linux tells either.
pub fn default_memory_limit() -> Option<usize> {
    let container = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"]
        .into_iter()
        .find_map(|path| read_to_string(path).ok()?.trim().parse().ok());
    let least = kernel_figure("/proc/meminfo", "MemTotal:").into_iter().chain(container).min()?;
    Some(least / 100 * DEFAULT_MEMORY_PERCENT)
}

pub fn resident_bytes() -> Option<usize> {
    memory_stats::memory_stats().map(|usage| usage.physical_mem)
}

/// The most that was resident so far; where the system does not say, what is resident now.
pub fn peak_bytes() -> Option<usize> {
    kernel_figure("/proc/self/status", "VmHWM:").or_else(resident_bytes)
}

/// The bytes in a line such as `MemTotal:  1024 kB`.
fn kernel_figure(path: &str, key: &str) -> Option<usize> {
    let text = read_to_string(path).ok()?;
    let figure = text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?;
    figure.parse::<usize>().ok()?.checked_mul(1024)
}
