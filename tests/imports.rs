//! No two modules import each other, and the stages of the bottom-up engine keep their order.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The path of a module or an item, from the crate's root.
type Name = Vec<String>;

/// The source of each module, without its comments and its unit tests.
struct Crate {
    sources: BTreeMap<Name, String>,
}

struct Use {
    target: Name,
    is_export: bool,
}

impl Crate {
    fn ours() -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        let mut sources = BTreeMap::new();
        for entry in walkdir::WalkDir::new(&root) {
            let path = entry.unwrap().into_path();
            let is_rust = path.extension().is_some_and(|extension| extension == "rs");
            if !is_rust || path.ends_with("tests.rs") || path.ends_with("main.rs") {
                continue;
            }

            let stem = path.strip_prefix(&root).unwrap().with_extension("");
            let parts = stem.iter().map(|part| part.to_str().unwrap().to_string());
            let name = parts
                .filter(|part| part != "mod" && part != "lib")
                .collect();
            let text = std::fs::read_to_string(&path).unwrap();
            let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let code = product.lines().map(|line| line.split("//").next().unwrap());
            sources.insert(name, code.collect::<Vec<_>>().join("\n"));
        }
        Self { sources }
    }

    /// What `module` names in this crate, in `use` declarations and in its code.
    fn uses(&self, module: &Name) -> Vec<Use> {
        let mut uses = Vec::new();
        for statement in self.sources[module].split(';') {
            let declaration = statement
                .trim_start()
                .split_once("use ")
                .filter(|(before, _)| {
                    before.is_empty() || (before.starts_with("pub") && !before.contains('\n'))
                });
            let paths = match declaration {
                Some((_, tree)) => leaves(tree),
                None => qualified_names(statement),
            };

            let is_export = declaration.is_some_and(|(before, _)| !before.is_empty());
            for path in paths {
                let target = self.absolute(module, &path);
                uses.extend(target.map(|target| Use { target, is_export }));
            }
        }
        uses
    }

    /// `None` for a path into another crate.
    fn absolute(&self, module: &Name, path: &str) -> Option<Name> {
        let mut name = module.clone();
        for (index, part) in path.split("::").map(str::trim).enumerate() {
            match part {
                "crate" => name.clear(),
                "super" => _ = name.pop(),
                "self" => {}
                _ => {
                    name.push(part.split(" as ").next().unwrap().into());
                    if index == 0 && !self.sources.contains_key(&name) {
                        return None;
                    }
                }
            }
        }
        Some(name)
    }

    /// The module that defines `target`, following re-exports.
    fn home(&self, target: &Name) -> Name {
        let depth = (0..=target.len())
            .rfind(|&depth| self.sources.contains_key(&target[..depth]))
            .unwrap();
        let module = target[..depth].to_vec();
        let export = self.uses(&module).into_iter().find(|found| {
            found.is_export && found.target.last() == target.get(depth) && found.target != *target
        });
        export.map_or(module, |export| self.home(&export.target))
    }

    fn imports(&self) -> BTreeSet<(String, String)> {
        let mut imports = BTreeSet::new();
        for module in self.sources.keys() {
            for used in self.uses(module).iter().filter(|used| !used.is_export) {
                imports.insert((module.join("::"), self.home(&used.target).join("::")));
            }
        }
        imports
    }

    fn mutual_imports(&self) -> Vec<(String, String)> {
        let imports = self.imports();
        let is_mutual =
            |(a, b): &&(String, String)| a < b && imports.contains(&(b.clone(), a.clone()));
        imports.iter().filter(is_mutual).cloned().collect()
    }
}

/// `a::{b, c::{d, e}}` as `a::b`, `a::c::d` and `a::c::e`.
fn leaves(tree: &str) -> Vec<String> {
    let mut prefixes = vec![String::new()];
    let mut found = Vec::new();
    for token in tree.split_inclusive(['{', '}', ',']) {
        let name = token.trim_end_matches(['{', '}', ',']).trim();
        let path = format!("{}{name}", prefixes.last().unwrap());
        if token.ends_with('{') {
            prefixes.push(path);
        } else if !name.is_empty() {
            found.push(path);
        }
        if token.ends_with('}') {
            prefixes.pop();
        }
    }
    found
}

fn qualified_names(code: &str) -> Vec<String> {
    code.split(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter))
        .filter(|word| word.contains("::"))
        .map(String::from)
        .collect()
}

#[test]
fn no_two_modules_import_each_other() {
    assert_eq!(Crate::ours().mutual_imports(), []);
}

#[test]
fn no_stage_of_the_bottom_up_engine_uses_a_later_one() {
    let stage = |module: &str| {
        let folder = module
            .strip_prefix("reconstruct::brep::")?
            .split("::")
            .next()?;
        ["candidates", "complex", "constraints", "search"]
            .iter()
            .position(|stage| *stage == folder)
    };
    for (user, used) in Crate::ours().imports() {
        if let (Some(own), Some(other)) = (stage(&user), stage(&used)) {
            assert!(other <= own, "{user} uses {used}");
        }
    }
}

#[test]
fn a_mutual_import_is_noticed_through_a_re_export() {
    let module = |name: &str, source: &str| {
        let name = name.split_terminator("::").map(String::from).collect();
        (name, source.to_string())
    };
    let sources = BTreeMap::from([
        module("", "mod a; mod b; pub use a::Apple;"),
        module("a", "use super::{b::{self, Berry}}; pub struct Apple;"),
        module("b", "pub struct Berry(crate::Apple);"),
    ]);
    assert_eq!(
        Crate { sources }.mutual_imports(),
        [("a".into(), "b".into())]
    );
}
