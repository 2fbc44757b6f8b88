"""The page of `orthosolid serve`, used with a mouse as a person would."""

import math
import re
import shlex
import struct
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import Page, expect

FIXTURES = Path(__file__).parents[2] / "fixtures"
BLOCK = 60 * 40 * 10
BORE = math.pi * 8**2


def line(x1: float, y1: float, x2: float, y2: float, layer: str = "0") -> str:
    return f"0\nLINE\n8\n{layer}\n10\n{x1}\n20\n{y1}\n11\n{x2}\n21\n{y2}\n"


def rectangle(x1: float, y1: float, x2: float, y2: float) -> str:
    return line(x1, y1, x2, y1) + line(x2, y1, x2, y2) + line(x2, y2, x1, y2) + line(x1, y2, x1, y1)


def circle(x: float, y: float, radius: float, layer: str = "0") -> str:
    return f"0\nCIRCLE\n8\n{layer}\n10\n{x}\n20\n{y}\n40\n{radius}\n"


def dxf(path: Path, entities: str) -> Path:
    header = "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n"
    path.write_text(f"{header}0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n")
    return path


# The front and top views of a plate, with a hole whose depth neither shows.
PLATE = rectangle(0, 0, 60, 10) + rectangle(0, 30, 60, 70) + circle(20, 50, 8)


def drop(page: Page, *paths: Path) -> None:
    files = [{"name": path.name, "bytes": list(path.read_bytes())} for path in paths]
    page.evaluate(
        """(files) => {
          const dataTransfer = new DataTransfer();
          for (const { name, bytes } of files)
            dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        }""",
        files,
    )


def verdict(page: Page) -> str:
    expect(page.locator("#verdict")).not_to_contain_text("converting")
    return page.inner_text("#verdict")


def volume(page: Page) -> float:
    words = verdict(page)
    found = re.search(r"([\d.]+) mm³", words)
    assert found, words
    return float(found[1])


def on_screen(page: Page, x: float, y: float) -> tuple[float, float]:
    """Where a point of the drawing is in the window."""
    at = page.evaluate(
        """([x, y]) => {
          const sheet = document.getElementById("sheet");
          const { left, top, scale } = sheet.dataset;
          const point = new DOMPoint((x - left) * scale, (top - y) * scale);
          return point.matrixTransform(sheet.getScreenCTM()).toJSON();
        }""",
        [x, y],
    )
    return at["x"], at["y"]


def download(page: Page, format: str) -> tuple[str, bytes]:
    page.select_option("#format", format)
    with page.expect_download() as started:
        page.click("#download")
    return started.value.suggested_filename, started.value.path().read_bytes()


def assert_command_repeats(page: Page, command: str, drawing: Path) -> None:
    """The command line that is shown writes the solid that is downloaded."""
    name, step = download(page, "step")
    _, *arguments = shlex.split(page.inner_text("#command"))
    subprocess.run([command, *arguments], cwd=drawing.parent, check=True)
    written = (drawing.parent / name).read_bytes()
    assert written.partition(b"DATA;")[2] == step.partition(b"DATA;")[2] != b""


def volume_of_stl(stl: bytes) -> float:
    total = 0.0
    for ax, ay, az, bx, by, bz, cx, cy, cz in struct.iter_unpack("<12x9f2x", stl[84:]):
        total += ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx)
    return total / 6


def test_it_opens_with_an_invitation(page: Page) -> None:
    expect(page.get_by_role("heading", name="Drop a drawing here")).to_be_visible()


def test_several_drawings_each_show_their_sheet_beside_their_solid(page: Page) -> None:
    drop(page, *(FIXTURES / name for name in ["bracket.dwg", "password.pdf", "motor-plate.pdf"]))
    assert volume(page) == pytest.approx(63680.265)
    expect(page.locator("#drawings .badge")).to_have_text(["proved", "no solid", "assumed"])

    page.click("#drawings .name >> text=password.pdf")
    assert "password" in verdict(page)
    page.click("#drawings .name >> text=motor-plate.pdf")
    assert "80 × 50 × 12 mm" in verdict(page)

    sheet = page.locator("#sheet").bounding_box()
    solid = page.locator("#solid").bounding_box()
    assert sheet
    assert solid
    assert sheet["y"] == solid["y"]
    assert sheet["x"] + sheet["width"] <= solid["x"]
    middle = "(c) => c.getContext('2d').getImageData(c.width / 4, c.height / 2, 1, 1).data[3]"
    assert page.locator("#solid").evaluate(middle) == 255


def test_every_format_downloads(page: Page) -> None:
    page.set_input_files("#files", FIXTURES / "slanted-bush.dxf")
    shown = volume(page)
    marks = {
        "step": b"ISO-10303-21",
        "3mf": b"3dmodel.model",
        "obj": b"\nf ",
        "glb": b"glTF",
        "dxf": b"ENTITIES",
        "svg": b"<svg",
        "scad": b"difference",
        "py": b"cadquery",
        "html": b"<!DOCTYPE html>",
    }
    expect(page.locator("#format option")).to_have_count(len(marks) + 1)
    for format, mark in marks.items():
        name, content = download(page, format)
        assert name.endswith(f".{format}")
        assert name != "slanted-bush.dxf"
        assert mark in content
    assert volume_of_stl(download(page, "stl")[1]) == pytest.approx(shown, rel=2e-3)


def test_answering_a_question_converts_again(page: Page, command: str, tmp_path: Path) -> None:
    drawing = dxf(tmp_path / "Bob's $5 plate.dxf", PLATE)
    drop(page, drawing)
    assert volume(page) == pytest.approx(BLOCK - 10 * BORE)

    ring = page.locator("#question-depth-1 circle").bounding_box()
    assert ring
    centre = (ring["x"] + ring["width"] / 2, ring["y"] + ring["height"] / 2)
    assert centre == pytest.approx(on_screen(page, 20, 50), abs=2)

    question = page.locator("[data-assumption=depth-1]")
    question.get_by_text("How deep").click()
    expect(page.locator("#question-depth-1")).to_have_class(re.compile("chosen"))
    question.locator("select").select_option(label="flat bottom, mm")
    question.locator("input").fill("4,5")
    question.get_by_text("Set").click()
    assert volume(page) == pytest.approx(BLOCK - 4.5 * BORE)
    assert "--assume depth-1=4.5" in page.inner_text("#command")
    assert_command_repeats(page, command, drawing)


def test_a_no_refuses_the_solid_and_can_be_taken_back(page: Page, tmp_path: Path) -> None:
    drop(page, dxf(tmp_path / "plate.dxf", PLATE))
    page.locator("[data-assumption=unseen]").get_by_role("button", name="No", exact=True).click()
    assert "no solid" in verdict(page)
    page.click("#answers .remove")
    assert volume(page) == pytest.approx(BLOCK - 10 * BORE)


def test_a_click_chooses_a_solution(page: Page, command: str, tmp_path: Path) -> None:
    drawing = tmp_path / "step.dxf"
    drawing.write_bytes((FIXTURES / "two-view-shaft.dxf").read_bytes())
    drop(page, drawing)
    first = volume(page)
    page.locator("#solutions canvas").nth(1).click()
    second = volume(page)
    assert second != pytest.approx(first, rel=0.01)
    assert volume_of_stl(download(page, "stl")[1]) == pytest.approx(second, rel=2e-3)
    assert_command_repeats(page, command, drawing)


def test_a_line_of_a_pdf_is_set_aside(page: Page, command: str, tmp_path: Path) -> None:
    drawing = tmp_path / "plate.pdf"
    drawing.write_bytes((FIXTURES / "motor-plate.pdf").read_bytes())
    drop(page, drawing)
    with_bore = volume(page)
    page.mouse.click(*on_screen(page, 134.14, 146.14))
    page.click("#menu >> text=This is no edge")
    assert volume(page) == pytest.approx(with_bore + math.pi * 10**2 * 12)
    assert_command_repeats(page, command, drawing)


def test_lines_drawn_whole_are_made_hidden(page: Page, tmp_path: Path) -> None:
    blind_hole = line(12, 10, 12, 4) + line(12, 4, 28, 4) + line(28, 4, 28, 10)
    drop(page, dxf(tmp_path / "plate.dxf", PLATE + blind_hole))
    assert "proved" not in verdict(page)
    for at in [(12, 7), (20, 4), (28, 7)]:
        page.mouse.click(*on_screen(page, *at))
        page.click("#menu >> text=This is a hidden edge")
        verdict(page)
    assert volume(page) == pytest.approx(BLOCK - 6 * BORE)
    expect(page.locator("[data-assumption^=repair]")).to_have_count(0)


def test_a_click_on_a_line_says_what_its_layer_is(page: Page, command: str, tmp_path: Path) -> None:
    drawing = dxf(tmp_path / "plate.dxf", PLATE + circle(45, 50, 5, "Stamp 2"))
    drop(page, drawing)
    assert volume(page) == pytest.approx(BLOCK - 10 * BORE - 10 * math.pi * 5**2)
    page.mouse.click(*on_screen(page, 50, 50))
    page.click("#menu >> text=Layer Stamp 2 holds no edges")
    assert volume(page) == pytest.approx(BLOCK - 10 * BORE)
    assert_command_repeats(page, command, drawing)


def test_views_are_boxed_and_named(page: Page, command: str, tmp_path: Path) -> None:
    far_apart = rectangle(0, 0, 60, 10) + rectangle(100, 30, 160, 70) + circle(120, 50, 8)
    drawing = dxf(tmp_path / "plate.dxf", far_apart)
    drop(page, drawing)
    assert "no solid" in verdict(page)

    page.click("#name-views")
    for name, (x1, y1, x2, y2) in {"front": (-3, -3, 63, 13), "top": (97, 27, 163, 73)}.items():
        page.mouse.move(*on_screen(page, x1, y1))
        page.mouse.down()
        page.mouse.move(*on_screen(page, x2, y2), steps=3)
        page.mouse.up()
        page.click(f"#menu >> text={name}")
    page.click("#use-views")
    assert volume(page) == pytest.approx(BLOCK - 10 * BORE)
    assert_command_repeats(page, command, drawing)


def test_a_setting_finishes_a_refused_drawing(page: Page, tmp_path: Path) -> None:
    drop(page, dxf(tmp_path / "outline.dxf", rectangle(0, 30, 60, 70) + circle(20, 45, 8)))
    assert "only one view" in verdict(page)
    page.get_by_label("Plate thickness").fill("3")
    page.keyboard.press("Enter")
    assert volume(page) == pytest.approx(3 * (60 * 40 - BORE))


def test_markup_in_a_drawing_or_its_name_stays_text(page: Page, tmp_path: Path) -> None:
    markup = "<p id=injected>"
    drop(page, dxf(tmp_path / f"{markup}.dxf", PLATE + circle(45, 50, 5, markup)))
    verdict(page)
    page.mouse.click(*on_screen(page, 50, 50))
    expect(page.locator("#menu")).to_contain_text(markup)
    expect(page.locator("#drawings")).to_contain_text(markup)
    assert page.locator("#injected").count() == 0
