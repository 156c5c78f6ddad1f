//! Where results go. A file is replaced in one step, and only by a whole result.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::Failure;

/// A file named by `-o` or `--proof`, which was writable when the command started.
#[derive(Debug)]
pub struct OutputFile {
    /// As the user wrote it.
    name: PathBuf,
    /// The file to replace, with links followed. `None` for a device or pipe, which is written to.
    target: Option<PathBuf>,
}

impl OutputFile {
    /// Fails now, before any work is done, if `path` cannot be written or is one of `inputs`.
    pub fn new<'a>(
        path: &Path,
        mut inputs: impl Iterator<Item = &'a Path>,
    ) -> Result<OutputFile, Failure> {
        let failure = |error| cannot_write(path, error);
        let target = replaceable(path).map_err(failure)?;
        if let Some(target) = &target {
            if inputs.any(|input| input.canonicalize().is_ok_and(|input| input == *target)) {
                return Err(failure(io::Error::other("it is also an input")));
            }
            temporary_beside(target).map_err(failure)?;
        }
        Ok(OutputFile { name: path.to_owned(), target })
    }

    pub fn is_same_as(&self, other: &OutputFile) -> bool {
        self.target.is_some() && self.target == other.target
    }

    pub fn write(&self, content: &str) -> Result<(), Failure> {
        let written = match &self.target {
            Some(target) => replace(target, content),
            None => OpenOptions::new()
                .append(true)
                .open(&self.name)
                .and_then(|mut stream| stream.write_all(content.as_bytes())),
        };
        written.map_err(|error| cannot_write(&self.name, error))
    }
}

fn cannot_write(path: &Path, error: io::Error) -> Failure {
    // tempfile appends the name of its own file, which means nothing to the user.
    let cause = error.to_string();
    let cause = cause.split(" at path ").next().unwrap_or_default();
    Failure::new(format!("cannot write {}: {cause}", path.display()))
}

fn replaceable(path: &Path) -> io::Result<Option<PathBuf>> {
    // These lead to a regular file when the shell redirects them, and that file is not ours.
    let is_descriptor =
        ["/dev/stderr", "/dev/fd", "/proc/self/fd"].iter().any(|p| path.starts_with(p));
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(found) if is_descriptor || !found.is_file() => Ok(None),
        Ok(found) if found.permissions().readonly() => Err(io::Error::other("it is read-only")),
        Ok(_) => path.canonicalize().map(Some),
        Err(_) if path.is_symlink() => Err(io::Error::other("it is a link to nothing")),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            std::path::absolute(path).map(Some)
        }
        Err(error) => Err(error),
    }
}

fn temporary_beside(target: &Path) -> io::Result<NamedTempFile> {
    // Opened as any new file is, so that it gets the usual permissions and not tempfile's.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    tempfile::Builder::new().prefix(".cltlb-").make_in(target.parent().unwrap_or(target), create)
}

fn replace(target: &Path, content: &str) -> io::Result<()> {
    let mut temporary = temporary_beside(target)?;
    if let Ok(old) = fs::metadata(target) {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    temporary.write_all(content.as_bytes())?;
    temporary.as_file().sync_all()?;
    temporary.persist(target)?;
    Ok(())
}

/// Writes to stdout. `Ok(false)` means that the reader has gone, as `head` does, which is no error.
pub fn print(text: &str) -> Result<bool, Failure> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Failure::new(format!("cannot write to standard output: {error}"))),
    }
}
