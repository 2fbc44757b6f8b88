//! Finds the drawings of a batch, gives each a name of its own among the outputs, and guards them
//! all.

use crate::cli::failure::Failure;
use crate::cli::files::resolved;
use crate::cli::format::Format;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// Of drawings whose names differ only in these, the first is converted: it is the most exact.
const EXTENSIONS: [&str; 3] = ["dxf", "dwg", "pdf"];

/// Each extension in every mix of cases, in the order of their claims.
fn spellings() -> impl Iterator<Item = String> {
    const CAPITALS: [u8; 8] = [0b000, 0b111, 0b001, 0b010, 0b100, 0b011, 0b101, 0b110];
    EXTENSIONS.into_iter().flat_map(|extension| {
        CAPITALS.map(|capitals| {
            let spelt = |(place, letter): (usize, char)| {
                if capitals >> place & 1 == 1 {
                    letter.to_ascii_uppercase()
                } else {
                    letter
                }
            };
            extension.char_indices().map(spelt).collect()
        })
    })
}

pub struct Found {
    pub drawing: PathBuf,
    /// Its path within the folders that are written.
    pub name: Result<PathBuf, Failure>,
}

/// A file or a folder on the command line.
struct Root {
    path: PathBuf,
    name: PathBuf,
    /// Where it really is, if it is a folder.
    folder: Option<PathBuf>,
}

pub struct Inputs {
    roots: Vec<Root>,
    solutions: usize,
    /// Where the drawings really are that were named one by one, or that links lead to and an
    /// output could hit.
    elsewhere: HashSet<PathBuf>,
    pub count: usize,
}

impl Inputs {
    /// A lone folder's drawings go straight into the output folder; several folders keep their
    /// names there.
    pub fn survey(
        paths: &[PathBuf],
        solutions: usize,
        formats: &[Format],
    ) -> Result<Self, Failure> {
        let root = |path: &PathBuf| {
            let folder = path.is_dir().then(|| resolved(path));
            let name = path
                .file_name()
                .or(folder.as_ref().and_then(|folder| folder.file_name()))
                .unwrap_or_default();
            let name = if folder.is_some() && paths.len() == 1 {
                PathBuf::new()
            } else {
                name.into()
            };
            Root {
                path: path.clone(),
                name,
                folder,
            }
        };
        let mut inputs = Self {
            roots: paths.iter().map(root).collect(),
            solutions,
            elsewhere: HashSet::new(),
            count: 0,
        };
        inputs.check_names()?;
        let could_be_written = |place: &Path| !is_dxf(place) || formats.contains(&Format::Dxf);
        let named = inputs.roots.iter().filter(|root| root.folder.is_none());
        let mut elsewhere: HashSet<_> = named.map(|root| resolved(&root.path)).collect();
        let mut count = 0;
        for Found { drawing, .. } in inputs.walk() {
            elsewhere.extend(
                drawing
                    .is_symlink()
                    .then(|| resolved(&drawing))
                    .filter(|place| could_be_written(place)),
            );
            count += 1;
        }
        inputs.elsewhere = elsewhere;
        inputs.count = count;

        if count == 0 {
            Err(Failure::NoDrawings)
        } else {
            Ok(inputs)
        }
    }

    /// Case is ignored, as the file system that is written to may ignore it.
    fn check_names(&self) -> Result<(), Failure> {
        let key = |name: &Path, is_file: bool| {
            let stem = if is_file {
                name.file_stem().unwrap_or_default()
            } else {
                name.as_os_str()
            };
            (stem.to_string_lossy().to_lowercase(), is_file)
        };
        let mut taken = HashMap::new();
        for root in &self.roots {
            if let Some(other) = taken.insert(key(&root.name, root.folder.is_none()), &root.path) {
                return Err(Failure::SameOutput(root.path.clone(), other.clone()));
            }
        }
        for root in self.roots.iter().filter(|root| root.folder.is_none()) {
            if let Some(other) = self
                .unnumbered(&root.name)
                .and_then(|first| taken.get(&key(&first, true)))
            {
                return Err(Failure::SameOutput(root.path.clone(), other.to_path_buf()));
            }
        }
        Ok(())
    }

    /// Fails for the place of a drawing, and for any DXF file in the folders, which a later run
    /// would read.
    pub fn check_not_among(&self, output: &Path) -> Result<(), Failure> {
        let place = resolved(output);
        let mut folders = self.roots.iter().filter_map(|root| root.folder.as_ref());
        if is_dxf(&place) && folders.any(|folder| place.starts_with(folder)) {
            let what = format!("{} would be written among the drawings", output.display());
            return Err(Failure::Misuse(
                what,
                "write DXF files to a folder outside those that are read",
            ));
        }
        if self.elsewhere.contains(&place) {
            Err(Failure::OverInput(output.into()))
        } else {
            Ok(())
        }
    }

    /// In the file system's order: sorting would hold a whole folder in memory. Links to folders
    /// are not followed.
    pub fn walk(&self) -> impl Iterator<Item = Found> + Send {
        self.roots.iter().flat_map(|root| {
            let named = root.folder.is_none().then(|| Found {
                drawing: root.path.clone(),
                name: Ok(root.name.clone()),
            });
            let entries = root
                .folder
                .iter()
                .flat_map(|_| WalkDir::new(&root.path).min_depth(1));
            named
                .into_iter()
                .chain(entries.filter_map(|entry| self.found(root, entry)))
        })
    }

    fn found(&self, root: &Root, entry: Result<DirEntry, walkdir::Error>) -> Option<Found> {
        let drawing = match entry {
            Ok(entry) => entry.into_path(),
            Err(error) => {
                return Some(Found {
                    drawing: error.path().unwrap_or(&root.path).into(),
                    name: Err(Failure::Unlisted(error)),
                });
            }
        };
        // A broken link is reported. A pipe would never end.
        if !is_drawing(&drawing) || (drawing.exists() && !drawing.is_file()) {
            return None;
        }
        // Offices keep a plot beside each CAD file. Both are one drawing.
        if self
            .twins(&drawing)
            .any(|twin| !has_one_format(&twin, &drawing))
        {
            return None;
        }
        let name = match self.rival(&drawing) {
            Some(rival) => Err(Failure::SameOutput(drawing.clone(), rival)),
            None => Ok(root.name.join(drawing.strip_prefix(&root.path).ok()?)),
        };
        Some(Found { drawing, name })
    }

    /// The files beside it that differ only in their extensions, and have the better claim to its
    /// outputs.
    fn twins(&self, drawing: &Path) -> impl Iterator<Item = PathBuf> {
        let earlier = spellings()
            .map(|extension| drawing.with_extension(extension))
            .take_while(move |twin| twin != drawing);
        earlier.filter(move |twin| {
            twin.is_file() && !same_file::is_same_file(twin, drawing).unwrap_or(false)
        })
    }

    /// A drawing in the same folder that has the better claim to this one's outputs.
    fn rival(&self, drawing: &Path) -> Option<PathBuf> {
        let firsts = self
            .unnumbered(drawing)
            .into_iter()
            .flat_map(|first| spellings().map(move |end| first.with_extension(end)));
        self.twins(drawing)
            .chain(firsts)
            .find(|rival| rival.is_file())
    }

    /// `part.dxf` for `part.2.dxf`, if second solutions are written.
    fn unnumbered(&self, drawing: &Path) -> Option<PathBuf> {
        let stem = drawing.with_extension("");
        let number: usize = stem.extension()?.to_str()?.parse().ok()?;
        (2..=self.solutions)
            .contains(&number)
            .then(|| stem.with_extension("dxf"))
    }
}

fn is_dxf(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("dxf"))
}

fn is_drawing(path: &Path) -> bool {
    path.extension().is_some_and(|own| {
        EXTENSIONS
            .iter()
            .any(|known| own.eq_ignore_ascii_case(known))
    })
}

fn has_one_format(a: &Path, b: &Path) -> bool {
    a.extension()
        .zip(b.extension())
        .is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
}
