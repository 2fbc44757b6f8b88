//! Output files: written whole or not at all, and never over the input.

use super::failure::Failure;
use super::interrupt;
use std::collections::HashSet;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use tempfile::TempPath;

/// `part.step` for the first, then `part.2.step` and so on.
pub fn numbered(path: &Path, number: usize) -> PathBuf {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    if number == 1 {
        path.into()
    } else {
        path.with_extension(format!("{number}.{extension}"))
    }
}

/// The one name of a place, whether or not anything is there yet.
pub fn resolved(path: &Path) -> PathBuf {
    if let Ok(existing) = path.canonicalize() {
        return existing;
    }

    let mut place = Path::new(".").canonicalize().unwrap_or_default();
    for part in path.components() {
        match part {
            Component::ParentDir => _ = place.pop(),
            _ => place.push(part),
        }
        place = place.canonicalize().unwrap_or(place);
    }
    place
}

/// No output is the input, or another output.
pub fn check_places<'a>(
    outputs: impl IntoIterator<Item = &'a PathBuf>,
    input: &Path,
) -> Result<(), Failure> {
    let input = resolved(input);
    let mut taken = HashSet::new();
    outputs
        .into_iter()
        .try_for_each(|output| match resolved(output) {
            place if place == input => Err(Failure::OverInput(output.clone())),
            place => taken.insert(place).then_some(()).ok_or_else(|| {
                Failure::Misuse(
                    format!("{} would be written twice", output.display()),
                    "give each output its own name",
                )
            }),
        })
}

/// All files are written beside their places first, and moved in only once every one is whole.
pub fn write_all(files: &[(PathBuf, impl AsRef<[u8]>)], input: &Path) -> Result<(), Failure> {
    check_places(files.iter().map(|file| &file.0), input)?;
    let _uninterrupted = interrupt::postponed();
    let drafts = files
        .iter()
        .map(|(path, bytes)| draft(path, bytes.as_ref()))
        .collect::<Result<Vec<_>, _>>()?;
    drafts
        .into_iter()
        .zip(files)
        .try_for_each(|(draft, (path, _))| move_in(draft, path))
}

/// For a file that need not fit in memory. The caller checks that it is no input.
pub fn write_from(path: &Path, content: impl Read) -> Result<(), Failure> {
    let _uninterrupted = interrupt::postponed();
    move_in(draft(path, content)?, path)
}

pub fn create_folder_of(path: &Path) -> Result<(), Failure> {
    std::fs::create_dir_all(folder_of(path))
        .map_err(|error| Failure::Write(folder_of(path).into(), error))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

fn draft(path: &Path, mut content: impl Read) -> Result<TempPath, Failure> {
    let mut written = || {
        if path.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        let create = |draft: &Path| std::fs::File::create_new(draft);
        let mut file = tempfile::Builder::new()
            .prefix(".orthosolid-")
            .make_in(folder_of(path), create)?;
        io::copy(&mut content, file.as_file_mut()).map(|_| file.into_temp_path())
    };
    written().map_err(|error| Failure::Write(path.into(), error))
}

fn move_in(draft: TempPath, path: &Path) -> Result<(), Failure> {
    draft
        .persist(path)
        .map_err(|failed| Failure::Write(path.into(), failed.error))
}
