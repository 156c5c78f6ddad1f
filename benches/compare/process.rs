//! One timed process. It gets a process group of its own, so that its children end with it.

use std::io::{Read, Seek, Write};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use crate::Result;

/// The group that is running, or 0.
static RUNNING: AtomicU32 = AtomicU32::new(0);

pub struct Finished {
    pub stdout: String,
    pub took: Duration,
}

/// A group of its own does not get the terminal's Ctrl-C.
pub fn kill_children_on_interrupt() -> Result<()> {
    Ok(ctrlc::set_handler(|| {
        kill_running();
        std::process::exit(130);
    })?)
}

/// `None` if it was still running after `timeout`. Files stand in for pipes, so that reading
/// them costs the process no time.
pub fn run(command: &mut Command, stdin: &str, timeout: Duration) -> Result<Option<Finished>> {
    let (mut input, mut output) = (tempfile::tempfile()?, tempfile::tempfile()?);
    input.write_all(stdin.as_bytes())?;
    input.rewind()?;
    command.stdin(input).stdout(output.try_clone()?).stderr(Stdio::null());
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);

    let started = Instant::now();
    let spawned = command.spawn();
    let mut child = spawned.map_err(|error| format!("{:?}: {error}", command.get_program()))?;
    RUNNING.store(child.id(), Ordering::SeqCst);
    let (done, wait) = mpsc::channel::<()>();
    let timer = std::thread::spawn(move || {
        let _ = wait.recv_timeout(timeout);
        kill_running();
    });
    child.wait()?;
    let took = started.elapsed();
    drop(done);
    timer.join().map_err(|_| "the timer panicked")?;

    let mut stdout = Vec::new();
    output.rewind()?;
    output.read_to_end(&mut stdout)?;
    Ok((took < timeout).then(|| Finished { stdout: String::from_utf8_lossy(&stdout).into(), took }))
}

#[cfg(unix)]
fn kill_running() {
    use rustix::process::{Pid, Signal, kill_process_group};
    if let Some(group) = Pid::from_raw(RUNNING.swap(0, Ordering::SeqCst) as i32) {
        // It fails if the group has already ended, which is as good.
        let _ = kill_process_group(group, Signal::KILL);
    }
}

#[cfg(not(unix))]
fn kill_running() {
    let id = RUNNING.swap(0, Ordering::SeqCst);
    if id != 0 {
        let _ = Command::new("taskkill").args(["/F", "/T", "/PID", &id.to_string()]).output();
    }
}
