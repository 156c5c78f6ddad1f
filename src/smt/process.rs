//! A child process that takes its descendants with it when dropped.

use std::io;
use std::process::{Child, Command, ExitStatus};

pub(super) struct Process {
    child: Child,
    ended: bool,
}

impl Process {
    pub fn spawn(command: &mut Command) -> io::Result<Process> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        Ok(Process { child: command.spawn()?, ended: false })
    }

    pub fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        let status = self.child.try_wait()?;
        self.ended = status.is_some();
        Ok(status)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        #[cfg(unix)]
        unix::kill_family(&self.child, self.ended);
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[cfg(unix)]
mod unix {
    use std::fs;
    use std::process::Child;

    use rustix::process::{Pid, Signal, kill_process, kill_process_group};

    /// Kills the child's process group, and the descendants that have left it, as `timeout` does.
    pub fn kill_family(child: &Child, ended: bool) {
        let leader = Pid::from_child(child);
        // Stopped processes neither start children nor orphan them while the family is listed.
        let _ = kill_process_group(leader, Signal::STOP);
        let family = if ended { Vec::new() } else { descendants(leader) };
        for member in family {
            let _ = kill_process(member, Signal::KILL);
        }
        let _ = kill_process_group(leader, Signal::KILL);
    }

    /// Empty on a system without Linux's `/proc`.
    fn descendants(ancestor: Pid) -> Vec<Pid> {
        let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
        let mut others: Vec<(Pid, Pid)> =
            entries.filter_map(|entry| with_parent(entry.file_name().to_str()?)).collect();
        let (mut found, mut pending) = (Vec::new(), vec![ancestor]);
        while let Some(next) = pending.pop() {
            for (child, _) in others.extract_if(.., |(_, parent)| *parent == next) {
                found.push(child);
                pending.push(child);
            }
        }
        found
    }

    fn with_parent(id: &str) -> Option<(Pid, Pid)> {
        let pid = |text: &str| Pid::from_raw(text.parse().ok().filter(|&id| id > 0)?);
        let process = pid(id)?;
        let stat = fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
        let (_, after_name) = stat.rsplit_once(')')?;
        Some((process, pid(after_name.split_whitespace().nth(1)?)?))
    }
}
