//! The commands and their arguments.

use super::format::Format;
use super::overrides::{Method, Reading, positive};
use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use orthosolid::{Certainty, Stage};
use std::path::PathBuf;

/// `--solutions all` writes no more files than this.
pub const MOST_SOLUTIONS: usize = 1000;

const EXAMPLES: &str = "\
Examples:
  orthosolid serve                                      open a page to drop drawings on
  orthosolid convert bracket.dxf                        write bracket.step
  orthosolid convert bracket.dxf --report bracket.html  and a page that shows the result
  orthosolid convert drawings -o solids                 convert a whole folder
  orthosolid convert --help                             all formats and options";

const CONVERT_EXAMPLES: &str = "\
Examples:
  orthosolid convert bracket.dxf
  orthosolid convert bracket.dxf -o bracket.step -o bracket.stl --report bracket.html
  orthosolid convert two-views.dxf -o part.step --solutions 5
  orthosolid convert drawings -o solids --format step,3mf --report solids/index.html

Status:
  0 verified, 1 a file cannot be read or written, 2 usage, 3 refused, 4 out of time";

const PROFILE_EXAMPLES: &str = "\
Examples:
  orthosolid profile bracket.dxf --jobs 1
  orthosolid profile bracket.dxf --search exhaustive --trace trace.json --tree tree.svg";

#[derive(Parser)]
#[command(bin_name = "orthosolid", version, about, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// The number of threads [default: one for each core]
    #[arg(short, long, global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
}

#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Find the solid that a drawing shows, verify it, and write it
    #[command(after_help = CONVERT_EXAMPLES)]
    Convert(Convert),
    /// Open a page in the browser to drop drawings on, and to answer what they leave open
    #[command(after_help = "Example:\n  orthosolid serve --port 0 --no-open")]
    Serve(super::serve::Arguments),
    /// Run both engines on each drawing and say whether they agree; the status is 5 if any differ
    #[command(after_help = "Example:\n  orthosolid compare flange.dxf shaft.dxf --tolerance 0.001")]
    Compare(Compare),
    /// Time each stage of a conversion, and count the work of the search
    #[command(after_help = PROFILE_EXAMPLES)]
    Profile(super::profile::Arguments),
    /// Draw one stage of the conversion as SVG
    #[command(
        after_help = "Example:\n  orthosolid inspect bracket.dxf --stage wireframe -o wireframe.svg"
    )]
    Inspect(Inspect),
    /// Print a script that completes commands and options in a shell
    #[command(after_help = "Example:\n  source <(orthosolid completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Convert {
    /// A DXF, DWG or PDF file; or several, or folders of them, for a batch
    #[arg(required = true, value_name = "DRAWING|FOLDER")]
    pub drawings: Vec<PathBuf>,
    /// Where the best solid goes, in the format of its extension; may be repeated. For a batch, a
    /// folder [default: the drawing's name with .step]
    #[arg(short, long, value_name = "FILE|FOLDER")]
    pub output: Vec<PathBuf>,
    /// The formats to write where -o names no file [default: step]
    #[arg(
        long,
        value_name = "FORMAT,...",
        value_delimiter = ',',
        ignore_case = true
    )]
    pub format: Vec<Format>,
    /// How far a mesh may be from the solid [default: 1/10000 of the part's diagonal]
    #[arg(long, value_name = "MM", value_parser = positive)]
    pub mesh_tolerance: Option<f64>,
    /// Write a page that shows the result or the refusal; for a batch, an index of such pages
    #[arg(long, value_name = "FILE.html", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = PathBufValueParser::new().try_map(page))]
    pub report: Option<PathBuf>,
    /// In a batch, convert drawings that are up to date too
    #[arg(long)]
    pub force: bool,
    /// Write up to N solutions, as PART.step, PART.2.step, ...; "all" tries the widest candidates
    /// and writes up to 1000
    #[arg(long, value_name = "N|all", default_value = "1", value_parser = solutions)]
    pub solutions: Solutions,
    /// Write nothing, and give status 3, if the solid is less certain than this
    #[arg(long, value_name = "CERTAINTY")]
    pub require: Option<Required>,
    /// If no solid fits, write the nearest one, which is not verified; the status is still 3
    #[arg(long)]
    pub best_effort: bool,
    /// Print the summary, or the error, as JSON; for a batch, a line for each drawing
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub method: Method,
}

impl Convert {
    /// Each once, and at least one.
    pub fn formats(&self) -> Vec<Format> {
        let given: std::collections::BTreeSet<Format> = self.format.iter().copied().collect();
        if given.is_empty() {
            vec![Format::Step]
        } else {
            given.into_iter().collect()
        }
    }
}

#[derive(Args)]
pub struct Compare {
    /// The DXF, DWG or PDF files
    #[arg(required = true)]
    pub drawings: Vec<PathBuf>,
    /// The greatest deviation at which two solids still agree
    #[arg(long, value_name = "MM", default_value = "0.01", value_parser = positive)]
    pub tolerance: f64,
    /// Print one line of JSON for each drawing
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Inspect {
    /// The DXF, DWG or PDF file
    pub drawing: PathBuf,
    /// The stage to draw
    #[arg(long)]
    pub stage: StageName,
    /// The SVG file to write
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    #[command(flatten)]
    pub method: Method,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Solutions {
    UpTo(usize),
    All,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Required {
    Proved,
    Assumed,
}

impl From<Required> for Certainty {
    fn from(required: Required) -> Self {
        match required {
            Required::Proved => Self::Proved,
            Required::Assumed => Self::Assumed,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum StageName {
    Strokes,
    Views,
    Wireframe,
    Faces,
    Blocks,
    Solid,
}

impl From<StageName> for Stage {
    fn from(name: StageName) -> Self {
        match name {
            StageName::Strokes => Self::Strokes,
            StageName::Views => Self::Views,
            StageName::Wireframe => Self::Wireframe,
            StageName::Faces => Self::Faces,
            StageName::Blocks => Self::Blocks,
            StageName::Solid => Self::Solid,
        }
    }
}

fn solutions(text: &str) -> Result<Solutions, String> {
    match text.parse() {
        Ok(count @ 1..=MOST_SOLUTIONS) => Ok(Solutions::UpTo(count)),
        _ if text == "all" => Ok(Solutions::All),
        _ => Err(format!(
            "expected \"all\" or a number from 1 to {MOST_SOLUTIONS}"
        )),
    }
}

/// So that `--report *.dxf` costs no drawing.
fn page(path: PathBuf) -> Result<PathBuf, &'static str> {
    let is_html = path
        .extension()
        .is_some_and(|end| end.eq_ignore_ascii_case("html") || end.eq_ignore_ascii_case("htm"));
    is_html
        .then_some(path)
        .ok_or("expected a name that ends in .html")
}
