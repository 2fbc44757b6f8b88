//! The `convert` command for one drawing.

use super::args::Convert;
use super::failure::Failure;
use super::format::Format;
use super::job::{Done, Job, Recipe};
use super::summary::report;
use super::terminal::{note, say, say_json};
use super::{files, progress};
use std::path::PathBuf;

pub fn run(arguments: &Convert) -> u8 {
    let drawing = &arguments.drawings[0];
    let done = match convert(arguments) {
        Ok(done) => done,
        Err(failure) => return report(drawing, &failure, arguments.json),
    };
    let written = files::write_all(&done.files, drawing);
    let status = match (&done.outcome, &written) {
        (Ok(summary), Ok(())) if arguments.json => {
            say_json(serde_json::json!(summary));
            0
        }
        (Ok(summary), Ok(())) => {
            say(summary);
            0
        }
        (Err(refusal), Err(unwritten)) => {
            report(drawing, unwritten, false);
            report(drawing, refusal, arguments.json)
        }
        (Err(failure), _) | (_, Err(failure)) => report(drawing, failure, arguments.json),
    };
    if let Some(page) = arguments
        .report
        .as_ref()
        .filter(|_| written.is_ok() && !done.files.is_empty())
    {
        note(format!("the report is in {}", page.display()));
    }
    status
}

fn convert(arguments: &Convert) -> Result<Done, Failure> {
    let drawing = &arguments.drawings[0];
    let outputs = outputs(arguments)?;
    files::check_places(
        outputs
            .iter()
            .map(|output| &output.0)
            .chain(&arguments.report),
        drawing,
    )?;
    let recipe = Recipe::new(arguments, outputs.iter().map(|output| output.1))?;
    let job = Job {
        drawing,
        outputs,
        page: arguments.report.clone(),
    };
    Ok(progress::while_waiting(
        drawing,
        recipe.options.time_limit,
        || job.run(&recipe),
    ))
}

fn outputs(arguments: &Convert) -> Result<Vec<(PathBuf, Format)>, Failure> {
    if arguments.output.is_empty() {
        let beside = |format: Format| {
            (
                arguments.drawings[0].with_extension(format.extension()),
                format,
            )
        };
        return Ok(arguments.formats().into_iter().map(beside).collect());
    }
    if !arguments.format.is_empty() {
        let what = "--format does not go with -o FILE, whose extension gives the format";
        return Err(Failure::Misuse(
            what.into(),
            "repeat -o for each file, or give a folder as -o FOLDER/",
        ));
    }
    arguments
        .output
        .iter()
        .map(|path| Ok((path.clone(), Format::of(path)?)))
        .collect()
}
