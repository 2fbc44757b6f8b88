//! Results on standard output, messages on standard error, and colour only where they are a
//! terminal.

use anstyle::{AnsiColor, Style};
use std::fmt::Display;
use std::io::Write;

pub const GOOD: Style = AnsiColor::Green.on_default();
pub const DOUBT: Style = AnsiColor::Yellow.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
const ASIDE: Style = AnsiColor::Cyan.on_default().bold();

/// A reader that has gone away is no reason to fail: the files are written.
pub fn say(result: impl Display) {
    _ = writeln!(anstream::stdout().lock(), "{result}");
}

/// Past the filter that takes colour out, which would take out some letters that JSON allows.
pub fn say_json(line: impl Display) {
    _ = writeln!(std::io::stdout().lock(), "{line}");
}

pub fn warn(message: impl Display) {
    _ = writeln!(anstream::stderr().lock(), "{message}");
}

pub fn note(message: impl Display) {
    warn(format_args!("{ASIDE}note:{ASIDE:#} {message}"));
}

pub fn complain(about: impl Display, error: impl Display, hint: &str) {
    warn(format_args!(
        "{BAD}error:{BAD:#} {}\n{ASIDE}hint:{ASIDE:#} {hint}",
        harmless(format!("{about}: {error}"))
    ));
}

/// Text from a drawing or a file's name, with nothing in it that a terminal would obey.
pub fn harmless(text: impl Display) -> String {
    text.to_string().replace(
        |letter: char| letter.is_control() && letter != '\n',
        "\u{fffd}",
    )
}
