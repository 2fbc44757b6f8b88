// Boxing and naming the views by hand. It starts from those that were found.

const VIEW_NAMES = ["front", "top", "right", "left", "bottom", "back"];

/** A found view's box is widened by this share of the sheet, so that it holds its own outline. */
const BOX_MARGIN = 0.003;

/** @typedef {{name: string, from: Point, to: Point}} Box in the picture's coordinates */

class ViewNaming {
  /** @param {Drawing} drawing @param {Paper} paper */
  constructor(drawing, paper) {
    this.drawing = drawing;
    this.paper = paper;
    this.listeners = new AbortController();
    /** @type {Box[]} */
    this.boxes = this.foundBoxes();

    // These run before the sheet's own listeners, and keep a drag from moving it.
    const options = { capture: true, signal: this.listeners.signal };
    paper.svg.addEventListener("pointerdown", (event) => this.begin(event), options);
    paper.svg.addEventListener("pointermove", (event) => this.stretch(event), options);
    paper.svg.addEventListener("pointerup", (event) => this.finish(event), options);
    byId("use-views").onclick = () => this.convert();
    byId("leave-views").onclick = () => this.leave();
    byId("workspace").classList.add("naming");
    byId("naming").hidden = false;
    this.show();
  }

  get isActive() {
    return !this.listeners.signal.aborted;
  }

  foundBoxes() {
    const margin = BOX_MARGIN * this.paper.side;
    const boxes = new Map();
    for (const { dataset } of this.paper.svg.querySelectorAll("[data-view]")) {
      const [left, bottom, right, top] = dataset.box.split(",").map(Number);
      const from = this.paper.place([left, top]);
      const to = this.paper.place([right, bottom]);
      if (!VIEW_NAMES.includes(dataset.view) || boxes.has(dataset.view)) continue;
      boxes.set(dataset.view, {
        name: dataset.view,
        from: { x: from.x - margin, y: from.y - margin },
        to: { x: to.x + margin, y: to.y + margin },
      });
    }
    return [...boxes.values()];
  }

  begin(event) {
    event.stopPropagation();
    const at = this.paper.under(event);
    this.draft = { name: "", from: at, to: at };
    this.paper.svg.setPointerCapture(event.pointerId);
  }

  stretch(event) {
    event.stopPropagation();
    if (!this.draft) return;
    this.draft.to = this.paper.under(event);
    this.draw();
  }

  finish(event) {
    const box = this.draft;
    if (!box) return;
    const { width, height } = rectangleOf(box);
    const forget = () => {
      this.draft = null;
      this.show();
    };
    if (Math.min(width, height) <= CLICK_SLACK * this.paper.pixel) return forget();

    this.draft = null;
    const item = (name) => ({ words: name, action: () => this.add({ ...box, name }) });
    // A menu that opened before the release had ended would be closed by it.
    setTimeout(() => openMenu(event, "Which view is this?", VIEW_NAMES.map(item), forget));
  }

  /** A new box takes the place of those that have its name, or whose middle it covers. */
  add(box) {
    const { x, y, width, height } = rectangleOf(box);
    const isCovered = ({ from, to }) =>
      Math.abs(from.x + to.x - 2 * x - width) < width &&
      Math.abs(from.y + to.y - 2 * y - height) < height;
    this.boxes = this.boxes.filter((old) => old.name !== box.name && !isCovered(old));
    this.boxes.push(box);
    this.show();
  }

  /** Two views exchange their names, so that none is given twice. */
  rename(box, name) {
    const holder = this.boxes.find((other) => other.name === name);
    if (holder) holder.name = box.name;
    box.name = name;
    this.show();
  }

  show() {
    const row = (box) => {
      const choices = VIEW_NAMES.map((name) => [name, `${name} view`]);
      const select = makeSelect(choices, box.name);
      select.ariaLabel = `Name of the ${box.name} view`;
      select.onchange = () => this.rename(box, select.value);
      const remove = removeButton(`Remove the ${box.name} view`, () => {
        this.boxes = this.boxes.filter((other) => other !== box);
        this.show();
      });
      return make("li", {}, select, remove);
    };
    byId("boxes").replaceChildren(...this.boxes.map(row));
    byId("use-views").disabled = !this.boxes.some((box) => box.name === "front");
    this.draw();
  }

  draw() {
    const shapes = [...this.boxes, this.draft].filter(Boolean).flatMap((box) => {
      const rectangle = rectangleOf(box);
      const label = makeShape("text", { x: rectangle.x, y: rectangle.y, dy: "-0.4em" }, box.name);
      return [makeShape("rect", rectangle), label];
    });
    this.paper.marks.replaceChildren(...shapes);
  }

  convert() {
    const flag = ({ name, from, to }) => {
      const corners = [from, to].map((corner) => this.paper.inDrawing(corner));
      return ["--view", `${name}=${corners}`];
    };
    const words = `Views: ${this.boxes.map((box) => box.name).join(", ")}`;
    this.leave();
    this.drawing.say("views", { words, flags: this.boxes.map(flag) });
  }

  leave() {
    this.listeners.abort();
    this.paper.marks.replaceChildren();
    byId("workspace").classList.remove("naming");
    byId("naming").hidden = true;
  }
}

/** @param {Box} box */
function rectangleOf({ from, to }) {
  return {
    x: Math.min(from.x, to.x),
    y: Math.min(from.y, to.y),
    width: Math.abs(to.x - from.x),
    height: Math.abs(to.y - from.y),
  };
}
