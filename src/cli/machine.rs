//! What the machine has, and what this process uses of it.

use std::fs::read_to_string;
use std::num::NonZeroUsize;
use std::path::Path;

/// The rest is left to other processes, and to the time between two looks at the limit.
const DEFAULT_MEMORY_PERCENT: usize = 80;

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZeroUsize::get)
}

/// A share of the machine's memory or of the container's, in bytes. Only Linux tells either.
pub fn default_memory_limit() -> Option<usize> {
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let container = group_limit(Path::new("/sys/fs/cgroup"), &groups);
    let least = kernel_figure("/proc/meminfo", "MemTotal:").into_iter().chain(container).min()?;
    Some(least / 100 * DEFAULT_MEMORY_PERCENT)
}

/// The least limit of the process's control group and of those around it, as under systemd or
/// Slurm. `groups` has a line `number:controllers:path` for each hierarchy under `root`.
fn group_limit(root: &Path, groups: &str) -> Option<usize> {
    let own = groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
    let files = own.chain([("", "/"), ("memory", "/")]).flat_map(|(controllers, group)| {
        let (mount, file) = match controllers {
            "" => (root.to_owned(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (root.join("memory"), "memory.limit_in_bytes")
            }
            _ => return Vec::new(),
        };
        Path::new(group.trim_start_matches('/'))
            .ancestors()
            .map(|group| mount.join(group).join(file))
            .collect()
    });
    files.filter_map(|path| read_to_string(path).ok()?.trim().parse().ok()).min()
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

#[cfg(test)]
mod tests {
    use super::group_limit;

    #[test]
    fn the_least_limit_around_a_nested_group_counts() {
        let root = tempfile::tempdir().unwrap();
        let files = [
            ("job/memory.max", "3000\n"),
            ("job/step/memory.max", "max\n"),
            ("job/step/task/memory.max", "5000\n"),
            ("other/memory.max", "10\n"),
            ("memory/slurm/memory.limit_in_bytes", "700\n"),
        ];
        for (name, content) in files {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, content).unwrap();
        }
        assert_eq!(group_limit(root.path(), "0::/job/step/task\n"), Some(3000));
        assert_eq!(group_limit(root.path(), "5:cpu:/other\n4:memory:/slurm/uid_1\n"), Some(700));
        assert_eq!(group_limit(root.path(), "0::/\n"), None);
    }
}
