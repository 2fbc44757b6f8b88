// The report's picture of the sheet, and the way between its coordinates and the drawing's.

/** @typedef {{x: number, y: number}} Point */

class Paper {
  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    this.svg = svg;
    this.left = Number(svg.dataset.left);
    this.top = Number(svg.dataset.top);
    this.scale = Number(svg.dataset.scale);
    this.side = Math.max(svg.viewBox.baseVal.width, svg.viewBox.baseVal.height);
    /** Holds the line that was clicked, and the boxes of the views while they are named. */
    this.marks = svg.appendChild(makeShape("g", { id: "marks" }));
  }

  /** @param {number[]} at in the drawing's coordinates @returns {Point} */
  place([x, y]) {
    return { x: (x - this.left) * this.scale, y: (this.top - y) * this.scale };
  }

  /** In the drawing's coordinates, with no more digits than the picture has. @param {Point} at */
  inDrawing(at) {
    const digits = Math.max(0, Math.ceil(Math.log10(this.scale)));
    const exact = [this.left + at.x / this.scale, this.top - at.y / this.scale];
    return exact.map((along) => Number(along.toFixed(digits)));
  }

  /** @param {MouseEvent} event @returns {Point} */
  under(event) {
    const toPicture = this.svg.getScreenCTM().inverse();
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(toPicture);
  }

  /** The size of a screen pixel in the picture's units. */
  get pixel() {
    return 1 / this.svg.getScreenCTM().a;
  }

  /** A numbered ring, as the report draws for a message. */
  ring(id, at, number) {
    const { x, y } = this.place(at);
    const ring = makeShape(
      "g",
      { id, class: "place warning" },
      makeShape("path", {}),
      makeShape("circle", { cx: x, cy: y, r: 120 }),
      makeShape("text", { x, y, dx: "0.9em", dy: "-0.6em" }, number),
    );
    this.svg.append(ring);
  }
}

/** A press that moves farther than this many pixels is a drag. */
const CLICK_SLACK = 4;

/** Calls `clicked` for a click on `element` that is not the end of a drag. */
function onPlainClick(element, clicked) {
  let press = null;
  element.addEventListener("pointerdown", (event) => (press = event));
  element.addEventListener("click", (event) => {
    const moved = press ? Math.hypot(event.x - press.x, event.y - press.y) : 0;
    if (moved <= CLICK_SLACK) clicked(event);
  });
}
