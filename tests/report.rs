//! The HTML report: its markup, and how it behaves in a browser.
//!
//! The browser's tests are ignored by default. They need `chromium` on the path, or its
//! place in `CHROMIUM`.

mod common;
mod program;

use common::{fixture, options, sheet};
use program::{files, folder_with, folder_with_fixture, put, run, text_of};
use serde_json::Value;
use tempfile::TempDir;

/// A layer with "text" or "title" in its name would be set aside.
const MARKUP: &str = "</script></style></svg></h1><p id=injected>\"'&amp;<!--";

fn page_of(dxf: impl AsRef<[u8]>, title: &str) -> String {
    orthosolid::report(dxf.as_ref(), &options())
        .1
        .to_html(title, &[(title, title.into())])
}

fn fixture_page(name: &str) -> String {
    page_of(std::fs::read(fixture(name)).unwrap(), name)
}

/// Refused, with markup in a note and in the layer of the line that is named.
fn refused_with_markup() -> String {
    let lines = sheet::plate(&sheet::circle("", [44.0, 50.0], 14.0), sheet::HIDDEN);
    let on_layer = lines
        .replace("LINE\n", &format!("LINE\n8\n{MARKUP}\n"))
        .replace("CIRCLE\n", &format!("CIRCLE\n8\n{MARKUP}\n"));
    page_of(
        sheet::file(&(on_layer + &sheet::text([0.0, 80.0], MARKUP))),
        MARKUP,
    )
}

fn repaired() -> String {
    page_of(
        sheet::file(&sheet::plate(&sheet::circle("", [20.0, 50.0], 8.0), "")),
        "repaired",
    )
}

#[test]
fn the_page_has_every_part_and_refers_to_no_other_file() {
    let folder = folder_with_fixture("keyed-shaft");
    assert_eq!(
        run(
            &folder,
            &[
                "convert",
                "part.dxf",
                "--engine",
                "csg",
                "--report",
                "part.html"
            ]
        )
        .status,
        0
    );
    assert_eq!(files(&folder), ["part.dxf", "part.html", "part.step"]);
    let page = text_of(&folder, "part.html");
    for expected in [
        ">verified<",
        ">front<",
        "id=\"redrawn\"",
        "id=\"solid\"",
        "cut keyway",
        "part.step",
        "<th>reading",
    ] {
        assert!(page.contains(expected), "{expected}");
    }
    assert!(
        ["src=", "href=", "url(", "://"]
            .iter()
            .all(|reference| !page.contains(reference))
    );
}

#[test]
fn every_refusal_gets_a_page_with_its_reason_and_hint() {
    let contradictory = sheet::file(&sheet::plate(
        &sheet::circle("", [44.0, 50.0], 14.0),
        sheet::HIDDEN,
    ));
    let outline = sheet::file(&sheet::rectangle("", [0.0, 0.0], [60.0, 40.0]));
    let cases = [
        (&contradictory[..], "3600", 3, "id=\"place-1\""),
        (&outline, "3600", 3, "--thickness"),
        (&sheet::file(""), "3600", 3, "no usable views"),
        ("hello\nworld\n", "3600", 1, "not a DXF"),
        (&contradictory, "1e-12", 4, "--time-limit"),
    ];
    for (dxf, limit, status, expected) in cases {
        let folder = folder_with(dxf);
        assert_eq!(
            run(
                &folder,
                &[
                    "convert",
                    "part.dxf",
                    "--report",
                    "part.html",
                    "--time-limit",
                    limit
                ]
            )
            .status,
            status
        );
        assert_eq!(files(&folder), ["part.dxf", "part.html"]);
        let page = text_of(&folder, "part.html");
        assert!(
            page.contains(">refused<") && page.contains(expected) && !page.contains(">verified<"),
            "{expected}"
        );
    }
}

#[test]
fn repairs_and_ambiguity_are_in_the_verdict() {
    let repaired = repaired();
    let ambiguous = fixture_page("two-view-shaft");
    let plain = fixture_page("bracket");
    assert!(repaired.contains(">repaired</span>") && repaired.contains("class=\"place repair\""));
    assert!(ambiguous.contains(">ambiguous<") && ambiguous.contains("data-model=\"1\""));
    assert!(
        !plain.contains(">repaired<")
            && !plain.contains(">ambiguous<")
            && !plain.contains("id=\"solutions\"")
    );
}

#[test]
fn text_from_a_drawing_stays_text() {
    let page = refused_with_markup();
    assert!(!page.contains("<p id=injected") && !page.contains("<!--"));
    assert!(page.matches("&lt;p id=injected&gt;").count() >= 6);
}

#[cfg(unix)]
#[test]
fn so_does_the_name_of_a_file_in_the_index() {
    let folder = TempDir::new().unwrap();
    put(
        &folder,
        "in/<p id=injected>\"</script>.dxf",
        sheet::file(&sheet::plain_plate()),
    );
    assert_eq!(
        run(
            &folder,
            &["convert", "in", "-o", "out", "--report", "index.html"]
        )
        .status,
        0
    );
    for name in files(&folder).iter().filter(|name| name.ends_with(".html")) {
        let page = text_of(&folder, name);
        assert!(
            !page.contains("<p id=injected") && page.contains("&lt;p id=injected&gt;"),
            "{name}"
        );
    }
}

/// What `browser/probe.js` finds on the page. Any message on the console fails the test.
fn in_browser(page: &str) -> Value {
    let folder = TempDir::new().unwrap();
    put(
        &folder,
        "page.html",
        format!(
            "{page}<script>{}</script>",
            include_str!("browser/probe.js")
        ),
    );
    let mut browser =
        std::process::Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    browser.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--enable-logging=stderr",
    ]);
    browser.args([
        "--window-size=1300,1000",
        "--virtual-time-budget=60000",
        "--dump-dom",
    ]);
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&folder.path().metadata().unwrap()) == 0 {
        // Chromium will not start as root with its sandbox.
        browser.arg("--no-sandbox");
    }
    browser.arg(format!(
        "--user-data-dir={}",
        folder.path().join("profile").display()
    ));
    let output = browser
        .arg(folder.path().join("page.html"))
        .output()
        .expect("Chromium cannot be started");
    let dom = String::from_utf8_lossy(&output.stdout);
    let log = String::from_utf8_lossy(&output.stderr);
    assert_eq!(log.lines().find(|line| line.contains("CONSOLE")), None);
    let findings = dom
        .split_once("<body>FINDINGS ")
        .and_then(|(_, rest)| rest.rsplit_once(" END"));
    let bytes = findings
        .unwrap_or_else(|| panic!("the probe did not finish: {log}"))
        .0
        .split(' ');
    serde_json::from_slice(&bytes.map(|byte| byte.parse().unwrap()).collect::<Vec<u8>>()).unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn the_solid_is_drawn_with_edges_and_turns_and_zooms() {
    let found = in_browser(&fixture_page("bracket"));
    let [first, turned, zoomed, reset] =
        ["first", "turned", "zoomed", "reset"].map(|when| &found["solid"][when]);
    assert!(
        (0.15..0.6).contains(&number(&first["covered"])) && number(&first["dark"]) > 0.003,
        "{first}"
    );
    assert!(turned["sum"] != first["sum"] && reset == first && number(&first["orange"]) == 0.0);
    assert!(number(&zoomed["covered"]) > 1.5 * number(&turned["covered"]));
    assert_eq!(
        (&found["views"], &found["loaded"]),
        (&serde_json::json!(["front", "left", "top"]), &0.into())
    );
}

#[test]
#[ignore = "needs Chromium"]
fn the_redrawn_lines_lie_on_the_views() {
    for name in [
        "bracket",
        "binary-inches",
        "framed-sheet",
        "section-half",
        "section-removed",
    ] {
        let misfit = number(&in_browser(&fixture_page(name))["misfit"]);
        assert!(misfit < 10.0, "{name}: {misfit} of 10,000");
    }
}

#[test]
#[ignore = "needs Chromium"]
fn solutions_are_highlighted_where_they_differ_and_not_all_over() {
    let found = in_browser(&fixture_page("two-view-shaft"));
    let solutions = found["solutions"].as_array().unwrap();
    let shares: Vec<f64> = solutions
        .iter()
        .map(|seen| number(&seen["orange"]) / number(&seen["covered"]))
        .collect();
    assert!(
        shares.len() > 1 && shares.iter().all(|&share| share > 0.01) && shares[0] < 0.9,
        "{shares:?}"
    );
}

#[test]
#[ignore = "needs Chromium"]
fn a_click_on_a_message_goes_to_its_place() {
    for page in [fixture_page("free-form"), repaired()] {
        let place = &in_browser(&page)["place"];
        assert!(
            number(&place["offCentre"]) < 2.0 && number(&place["zoom"]) > 1.0,
            "{place}"
        );
    }
}

#[test]
#[ignore = "needs Chromium"]
fn markup_in_a_drawing_is_shown_and_not_obeyed() {
    let found = in_browser(&refused_with_markup());
    assert_eq!(
        (found["title"].as_str(), &found["injected"]),
        (Some(MARKUP), &0.into())
    );
    assert!(
        found["text"]
            .as_str()
            .unwrap()
            .matches("<p id=injected>")
            .count()
            >= 4
    );
}
