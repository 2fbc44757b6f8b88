//! The modules depend on each other one way only.

use std::fs;
use std::path::Path;

/// Each may use those before it.
const LAYERS: [&str; 12] = [
    "limits",
    "record",
    "geometry",
    "kernel",
    "sheet",
    "import",
    "evidence",
    "interpret",
    "verify",
    "reconstruct",
    "export",
    "api",
];

/// The engines and the verifier see views, and nothing of how a sheet is read.
const BLIND_TO_READING: [&str; 3] = ["verify", "reconstruct", "export"];

/// What `source`, a file of `layer`, uses and must not. Its unit tests and comments may use anything.
fn forbidden_uses(layer: &str, source: &str) -> Vec<String> {
    let rank = LAYERS.iter().position(|known| *known == layer).unwrap();
    let product = source.split("#[cfg(test)]").next().unwrap();
    let code = product
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));

    let mut forbidden = Vec::new();
    for path in code.flat_map(|line| line.split("crate::").skip(1)) {
        let used = path
            .split(|letter: char| !letter.is_alphanumeric())
            .next()
            .unwrap();
        // Whatever is not a layer is a name that the crate exports, and so belongs to the API.
        let used_rank = LAYERS
            .iter()
            .position(|known| *known == used)
            .unwrap_or(LAYERS.len() - 1);
        let reads_sheets =
            BLIND_TO_READING.contains(&layer) && ["import", "interpret"].contains(&used);
        if used_rank > rank || reads_sheets {
            forbidden.push(path.to_string());
        }
    }
    forbidden
}

#[test]
fn no_module_uses_one_that_comes_after_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for entry in walkdir::WalkDir::new(&root) {
        let path = entry.unwrap().into_path();
        if path.extension().is_none_or(|extension| extension != "rs") {
            continue;
        }
        let top = path.strip_prefix(&root).unwrap().iter().next().unwrap();
        let layer = top.to_str().unwrap().trim_end_matches(".rs");
        // The command line is a crate of its own, so the compiler keeps it to the public API.
        if ["lib", "main", "cli"].contains(&layer) {
            continue;
        }
        let forbidden = forbidden_uses(layer, &fs::read_to_string(&path).unwrap());
        assert!(
            forbidden.is_empty(),
            "{} uses {forbidden:?}",
            path.display()
        );
    }
}

#[test]
fn uses_against_the_order_are_noticed() {
    assert_eq!(
        forbidden_uses("kernel", "use crate::evidence::View;"),
        ["evidence::View;"]
    );
    assert_eq!(
        forbidden_uses("export", "use crate::{Error, Part};"),
        ["{Error, Part};"]
    );
    assert_eq!(
        forbidden_uses("verify", "use crate::interpret::Hints;"),
        ["interpret::Hints;"]
    );
    assert!(forbidden_uses("verify", "use crate::kernel::solid::Solid;").is_empty());
}
