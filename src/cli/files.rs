//! Output files: written whole or not at all, and never over the input.

use super::failure::Failure;
use std::io::Write;
use std::path::{Path, PathBuf};

/// `part.step` for the first, then `part.2.step` and so on.
pub fn numbered(path: &Path, number: usize) -> PathBuf {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    if number == 1 { path.into() } else { path.with_extension(format!("{number}.{extension}")) }
}

pub fn check_not_input(output: &Path, input: &Path) -> Result<(), Failure> {
    match (output.canonicalize(), input.canonicalize()) {
        (Ok(a), Ok(b)) if a == b => {
            Err(Failure::Usage(format!("{} is the drawing itself: choose another output with -o", output.display())))
        }
        _ => Ok(()),
    }
}

/// All files are written beside their places first, and moved in only once every one is whole.
pub fn write_all(files: &[(PathBuf, String)], input: &Path) -> Result<(), Failure> {
    files.iter().try_for_each(|(path, _)| check_not_input(path, input))?;
    let draft = |(path, text): &(PathBuf, String)| {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let create = |draft: &Path| std::fs::File::create_new(draft);
        let written = tempfile::Builder::new()
            .prefix(".orthosolid-")
            .make_in(folder, create)
            .and_then(|mut file| file.write_all(text.as_bytes()).map(|()| file));
        written.map(tempfile::NamedTempFile::into_temp_path).map_err(|error| Failure::Write(path.clone(), error))
    };
    let drafts = files.iter().map(draft).collect::<Result<Vec<_>, _>>()?;
    drafts.into_iter().zip(files).try_for_each(|(draft, (path, _))| {
        draft.persist(path).map_err(|failed| Failure::Write(path.clone(), failed.error))
    })
}
