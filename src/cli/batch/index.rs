//! A batch's index page, with a link to each drawing's own.

use super::line::Line;
use super::tally::Tally;
use crate::cli::failure::Failure;
use crate::cli::files;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

const STYLE: &str = "
body { margin: 0 auto; padding: 16px 20px; max-width: 1300px; }
body { font: 14px/1.45 system-ui, sans-serif; color: #1c2430; }
table { margin-bottom: 24px; border-collapse: collapse; }
th, td { padding: 4px 18px 4px 0; text-align: left; vertical-align: top; }
th, td { white-space: pre-wrap; border-bottom: 1px solid #dbe0e8; }
.failed, .doubtful, .sound { font-weight: 600; white-space: nowrap; }
.failed { color: #d0202e; } .doubtful { color: #a85f00; } .sound { color: #177a45; }";

/// In the order listed: what needs a look comes first.
const CLASSES: [&str; 3] = ["failed", "doubtful", "sound"];

/// The pages of `index.html` are in `index-pages`, beside it.
pub fn page_of(index: &Path, name: &Path) -> PathBuf {
    let mut folder = index.file_stem().unwrap_or_default().to_owned();
    folder.push("-pages");
    index
        .with_file_name(folder)
        .join(name)
        .with_extension("html")
}

pub struct Index<'a> {
    path: &'a Path,
    /// The rows of each class wait in a file that has no name, and so cannot be left behind.
    rows: Vec<File>,
    fault: Option<io::Error>,
}

impl<'a> Index<'a> {
    pub fn new(path: &'a Path) -> Result<Self, Failure> {
        files::create_folder_of(path)?;
        let rows = CLASSES
            .iter()
            .map(|_| tempfile::tempfile_in(files::folder_of(path)))
            .collect::<Result<_, _>>();
        Ok(Self {
            path,
            rows: rows.map_err(|error| Failure::Write(path.into(), error))?,
            fault: None,
        })
    }

    pub fn add(&mut self, line: &Line) {
        let class = if line.status() != 0 {
            0
        } else {
            1 + usize::from(line.doubts().is_empty())
        };
        let link = line.page.as_deref().map(|page| self.link(page));
        let row = html! {
            tr {
                td class=(CLASSES[class]) { (line.outcome()) }
                td { a href=[link] { (line.text("drawing")) } }
                td { (line.text("certainty")) }
                td { (line.doubts().join(", ")) (line.text("error")) }
            }
        };
        self.fault = self.fault.take().or(self.rows[class]
            .write_all(row.into_string().as_bytes())
            .err());
    }

    fn link(&self, page: &Path) -> String {
        let escaped = |&byte: &u8| match byte.is_ascii_alphanumeric() || b"-_.".contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02X}"),
        };
        let steps = page
            .strip_prefix(self.path.with_file_name(""))
            .unwrap_or(page)
            .iter();
        steps
            .map(|step| {
                step.as_encoded_bytes()
                    .iter()
                    .map(escaped)
                    .collect::<String>()
            })
            .collect::<Vec<_>>()
            .join("/")
    }

    pub fn write(mut self, tally: &Tally) -> Result<&'a Path, Failure> {
        let rewound = self
            .fault
            .map_or_else(|| self.rows.iter_mut().try_for_each(File::rewind), Err);
        rewound.map_err(|error| Failure::Write(self.path.into(), error))?;
        let head = head(tally).into_string();
        let page = head
            .as_bytes()
            .chain(&self.rows[0])
            .chain(&self.rows[1])
            .chain(&self.rows[2]);
        files::write_from(self.path, page.chain(&b"</table>\n"[..])).map(|()| self.path)
    }
}

/// All up to the rows of the drawings.
fn head(tally: &Tally) -> Markup {
    html! {
        (DOCTYPE)
        meta charset="utf-8";
        meta name="viewport" content="width=device-width, initial-scale=1";
        title { "Drawings" }
        style { (PreEscaped(STYLE)) }
        h1 { "Drawings" }
        table { @for (label, count) in tally.rows() { tr { td { (label) } td { (count) } } } }
        (PreEscaped("<table>"))
        tr { th { "outcome" } th { "drawing" } th { "certainty" } th { "remarks" } }
    }
}
