//! Runs the program in a folder of its own.

#![allow(dead_code)]

use std::fs;
use std::process::Command;
use tempfile::TempDir;

pub struct Run {
    pub status: i32,
    pub stdout: String,
    /// Less the line that a slow machine adds.
    pub stderr: String,
}

impl Run {
    /// A value for each line, in the order of the drawings' names.
    pub fn json(&self) -> Vec<serde_json::Value> {
        let mut lines: Vec<serde_json::Value> = self
            .stdout
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect();
        lines.sort_by_key(|line| line["drawing"].to_string());
        lines
    }
}

/// The time in the header of a STEP file is fixed, so that two runs write the same bytes.
pub fn command(folder: &TempDir) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_orthosolid"));
    command
        .current_dir(folder)
        .env("SOURCE_DATE_EPOCH", "1700000000")
        .env_remove("CLICOLOR_FORCE")
        .env_remove("NO_COLOR");
    command
}

/// With time enough for any machine, unless a limit is given.
pub fn run(folder: &TempDir, arguments: &[&str]) -> Run {
    let patience = if arguments.contains(&"--time-limit") {
        &[][..]
    } else {
        &["--time-limit", "3600"]
    };
    run_as_given(folder, &[arguments, patience].concat())
}

pub fn run_as_given(folder: &TempDir, arguments: &[&str]) -> Run {
    let output = command(folder).args(arguments).output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    Run {
        status: output.status.code().unwrap(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: stderr
            .split_inclusive('\n')
            .filter(|line| !line.starts_with("note: still working"))
            .collect(),
    }
}

pub fn put(folder: &TempDir, name: &str, content: impl AsRef<[u8]>) {
    let path = folder.path().join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, content).unwrap();
}

pub fn text_of(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

/// Holds `part.dxf`.
pub fn folder_with(dxf: impl AsRef<[u8]>) -> TempDir {
    let folder = TempDir::new().unwrap();
    put(&folder, "part.dxf", dxf);
    folder
}

pub fn folder_with_fixture(name: &str) -> TempDir {
    folder_with(fs::read(crate::common::fixture(name)).unwrap())
}

/// In subfolders too, sorted.
pub fn files(folder: &TempDir) -> Vec<String> {
    let entries = walkdir::WalkDir::new(folder)
        .into_iter()
        .map(Result::unwrap)
        .filter(|entry| !entry.file_type().is_dir());
    let mut names: Vec<String> = entries
        .map(|entry| {
            entry
                .path()
                .strip_prefix(folder)
                .unwrap()
                .to_str()
                .unwrap()
                .replace('\\', "/")
        })
        .collect();
    names.sort();
    names
}
