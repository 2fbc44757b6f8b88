"""The installed Python package."""

import html
import json
import math
import multiprocessing
import os
import pickle
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import Any, get_args

import pytest

import orthosolid

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "fixtures"
COMMAND = Path(sys.executable).with_name("orthosolid")
PATIENCE = 3600

HOLES = 4 * math.pi * (2.75**2 * 7 + 5**2 * 5) + math.pi * 10**2 * 12
MOTOR_PLATE = (80 * 50 - (4 - math.pi) * 6**2) * 12 - HOLES


@pytest.fixture(scope="module")
def bush() -> orthosolid.Part:
    return orthosolid.convert(FIXTURES / "slanted-bush.dxf", engine="csg", time_limit=PATIENCE).best


def test_a_pdf_gives_its_solid_and_what_it_rests_on() -> None:
    conversion = orthosolid.convert(FIXTURES / "motor-plate.pdf", time_limit=PATIENCE)
    assert conversion.best.volume == pytest.approx(MOTOR_PLATE)
    assert conversion.best.size == pytest.approx((80, 50, 12))
    assert conversion.certainty == "assumed"
    assert "unseen" in [assumption.id for assumption in conversion.assumptions]
    assert conversion.scale == pytest.approx(2)


def test_paths_and_bytes_are_alike() -> None:
    path = FIXTURES / "bracket.dwg"
    for drawing in (path, str(path), path.read_bytes()):
        conversion = orthosolid.convert(drawing, time_limit=PATIENCE)
        assert conversion.certainty == "proved"
        assert conversion.count() == (1, True)
        assert conversion.ambiguity() is None
        assert [part.face_count for part in conversion.solutions()] == [13]


def test_an_assumption_is_answered() -> None:
    conversion = orthosolid.convert(FIXTURES / "two-view-bar.dxf", assume={"scale": 0.5})
    assert conversion.best.size == pytest.approx((120, 60, 40))
    with pytest.raises(orthosolid.RefusedError, match="unseen"):
        orthosolid.convert(FIXTURES / "two-view-bar.dxf", assume={"unseen": "no"})


def test_a_tapped_hole_is_listed() -> None:
    def outline(low: int, high: int) -> str:
        ring = [(0, low), (60, low), (60, high), (0, high)]
        return "0 LWPOLYLINE 90 4 70 1 " + "".join(f"10 {x} 20 {y} " for x, y in ring)

    hole = "0 CIRCLE 10 20 20 50 40 2.5 0 ARC 10 20 20 50 40 3 50 80 51 350 "
    note = "0 TEXT 10 70 20 60 40 3.5 1 M6 "
    codes = f"0 SECTION 2 ENTITIES {outline(0, 10)}{outline(30, 70)}{hole}{note}0 ENDSEC 0 EOF "

    (thread,) = orthosolid.convert(codes.replace(" ", "\n").encode(), time_limit=PATIENCE).threads
    assert isinstance(thread, orthosolid.Thread)
    assert (thread.size, thread.internal, thread.depth) == ("M6", True, None)
    assert (thread.major_diameter, thread.modelled_diameter) == pytest.approx((6, 5))
    assert thread.at == pytest.approx((20, 50))
    assert orthosolid.convert(FIXTURES / "bracket.dxf").threads == ()


def test_a_line_of_a_pdf_is_set_aside() -> None:
    drawing = FIXTURES / "motor-plate.pdf"
    without_bore = orthosolid.convert(drawing, lines=[("ignored", 134.14, 146.14)]).best
    assert without_bore.volume == pytest.approx(MOTOR_PLATE + math.pi * 10**2 * 12)
    with pytest.raises(orthosolid.OptionError, match="no line at"):
        orthosolid.convert(drawing, lines=[("ignored", -50, -50)])


def test_an_ambiguous_drawing_lists_its_solutions_in_rank_order() -> None:
    conversion = orthosolid.convert(FIXTURES / "two-view-shaft.dxf", time_limit=PATIENCE)
    first, second, third = conversion.solutions(3)
    ambiguity = conversion.ambiguity()
    assert conversion.certainty == "ambiguous"
    assert first.volume == conversion.best.volume
    assert first.volume not in (second.volume, third.volume)
    assert ambiguity
    assert ambiguity.settled_by == "right"


@pytest.mark.parametrize("format", get_args(orthosolid.Format))
def test_every_format_is_what_the_command_writes(
    bush: orthosolid.Part, format: orthosolid.Format, tmp_path: Path
) -> None:
    theirs = tmp_path / f"command.{format}"
    drawing = FIXTURES / "slanted-bush.dxf"
    subprocess.run([COMMAND, "convert", drawing, "--engine", "csg", "-o", theirs], check=True)
    ours = bush.save(tmp_path / f"package.{format}").read_bytes()

    # The headers of these two hold the time.
    start = {"step": b"DATA;", "stp": b"DATA;", "dxf": b"\nENTITIES"}.get(format, b"")
    expected = theirs.read_bytes()
    for content in (ours, bush.to_bytes(format)):
        assert content[content.index(start) :] == expected[expected.index(start) :]


def test_a_mesh_is_closed_and_a_tree_is_named(bush: orthosolid.Part) -> None:
    vertices, triangles = bush.mesh(0.05)
    assert len(vertices) - len(triangles) // 2 == 0, "a closed surface with one hole through it"
    assert ("cut", "bore") in [(feature.operation, feature.name) for feature in bush.features]


def test_what_cannot_be_exported_raises_and_writes_nothing(tmp_path: Path) -> None:
    part = orthosolid.convert(FIXTURES / "two-view-bar.dxf").best
    for name, reason in [("part.iges", "none of the formats"), ("part.scad", "CSG engine")]:
        with pytest.raises(orthosolid.ExportError, match=reason):
            part.save(tmp_path / name)
    with pytest.raises(orthosolid.ExportError, match="finer"):
        part.mesh(1e-12)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("drawing", "options", "error"),
    [
        ("missing.dxf", {}, FileNotFoundError),
        ("password.pdf", {}, orthosolid.UnreadableError),
        ("flange-without-note.dxf", {}, orthosolid.RefusedError),
        ("bracket.dxf", {"time_limit": 1e-9}, orthosolid.TimeLimitError),
        ("bracket.dxf", {"time_limit": -1}, orthosolid.OptionError),
        ("bracket.dxf", {"units": "furlongs"}, orthosolid.OptionError),
        ("bracket.dxf", {"scale": math.nan}, orthosolid.OptionError),
        ("bracket.dxf", {"views": {"top": (0, 0, 1, 1)}}, orthosolid.OptionError),
        ("bracket.dxf", {"jobs": 0}, orthosolid.OptionError),
        ("bracket.dxf", {"scale": "large"}, TypeError),
        ("bracket.dxf", {"colour": "red"}, TypeError),
    ],
)
def test_each_failure_has_its_exception(
    drawing: str, options: dict[str, Any], error: type[Exception]
) -> None:
    with pytest.raises(error):
        orthosolid.convert(FIXTURES / drawing, **options)


def test_a_refusal_names_its_places_and_can_cross_processes() -> None:
    with pytest.raises(orthosolid.NoSolidError) as refusal:
        orthosolid.convert(FIXTURES / "motor-plate.pdf", strict=True, time_limit=PATIENCE)
    problems = refusal.value.problems
    assert problems[0].view in ("front", "top")
    assert pickle.loads(pickle.dumps(refusal.value)).problems == problems


def test_a_comparison_is_true_only_if_the_engines_agree() -> None:
    assert orthosolid.compare(FIXTURES / "two-view-bar.dxf", within=0.001, time_limit=PATIENCE)
    lone_view = orthosolid.compare(FIXTURES / "slanted-bush.dxf", time_limit=PATIENCE)
    assert not lone_view
    assert lone_view.verdict == "only-one"
    assert isinstance(lone_view.brep.error, orthosolid.RefusedError)


def test_a_profile_has_stages_and_counters() -> None:
    profile = orthosolid.profile(FIXTURES / "bracket.dxf", jobs=1, time_limit=PATIENCE)
    assert profile.error is None
    assert profile.search.validations == 1
    assert "blocks" in [stage.name for stage in profile.stages]
    assert 0 < max(stage.seconds for stage in profile.stages) < profile.seconds
    assert json.loads(profile.trace)


def test_a_notebook_shows_the_report_in_a_frame(bush: orthosolid.Part) -> None:
    conversion = orthosolid.convert(FIXTURES / "two-view-bar.dxf")
    framed = re.fullmatch(r'<iframe [^>]*srcdoc="([^"]*)".*</iframe>', conversion._repr_html_())
    assert framed
    assert html.unescape(framed[1]) == conversion.report().html
    assert 'id="solid"' in conversion.report().html
    assert "<svg" in bush._repr_svg_()
    assert ">refused<" in orthosolid.report(FIXTURES / "flange-without-note.dxf").html


def test_other_threads_run_and_ctrl_c_stops_the_work() -> None:
    drawing = FIXTURES / "two-view-shaft.dxf"
    # A shell starts its background jobs with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer's thread needs the interpreter's lock to send the signal at all.
    threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start()
    start = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        # The exhaustive search would use up the whole time limit on this drawing.
        orthosolid.convert(drawing, search="exhaustive", widest=True, time_limit=120)
    assert time.monotonic() - start < 30

    def is_busy() -> bool:
        before = time.process_time()
        time.sleep(0.5)
        return time.process_time() - before > 0.01

    while is_busy():
        assert time.monotonic() - start < 60, "the work goes on in the background"


def volume_of(name: str) -> float:
    return orthosolid.convert(FIXTURES / name).best.volume


def test_forked_workers_convert_after_their_parent_has() -> None:
    expected = volume_of("two-view-bar.dxf")
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(volume_of, ["two-view-bar.dxf"]).get(timeout=120) == expected


def test_the_command_has_its_statuses_and_stops_at_ctrl_c() -> None:
    version = subprocess.check_output([COMMAND, "--version"], text=True)
    assert version == f"orthosolid {orthosolid.__version__}\n"
    assert subprocess.run([COMMAND, "convert", FIXTURES / "password.pdf"]).returncode == 1

    words = [str(COMMAND), "serve", "--port", "0", "--no-open"]
    with subprocess.Popen(words, stdout=subprocess.PIPE) as server:
        assert server.stdout
        assert server.stdout.readline().startswith(b"http://127.0.0.1:")
        server.send_signal(signal.SIGINT)
        assert server.wait(timeout=60) == -signal.SIGINT


def test_the_example_hands_the_solid_to_build123d(tmp_path: Path) -> None:
    example = ROOT / "python/examples/with_build123d.py"
    words = [sys.executable, example, FIXTURES / "motor-plate.pdf", tmp_path / "waste.step"]
    printed = subprocess.check_output(list(map(str, words)), text=True)
    assert f"part {MOTOR_PLATE:.0f} mm³, waste {84 * 54 * 16 - MOTOR_PLATE:.0f} mm³" in printed


def test_the_manual_runs_as_written(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    shutil.copytree(FIXTURES, tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    blocks = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    assert blocks

    names: dict[str, Any] = {}
    exec("\n".join(blocks), names)
    names["test_the_engines_agree"]()
