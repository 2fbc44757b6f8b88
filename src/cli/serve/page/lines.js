// A click on a line of the sheet, to say what it is.

/** A click may miss its line by this many pixels. */
const CLICK_REACH = 8;

const LINE_KINDS = [
  { kind: "visible", words: "a visible edge" },
  { kind: "hidden", words: "a hidden edge" },
  { kind: "centre", words: "a centre line" },
  { kind: "ignored", words: "no edge of the part" },
];

const LAYER_ROLES = [
  { flag: "--hidden-layer", words: "hidden edges" },
  { flag: "--ignore-layer", words: "no edges of the part" },
];

/** @param {MouseEvent} event @param {Drawing} drawing @param {Paper} paper */
function askAboutLine(event, drawing, paper) {
  const line = nearestLine(paper, paper.under(event));
  if (!line) return;
  const layer = line.group.dataset.layer;
  const items = LINE_KINDS.map((kind) => lineItem(drawing, paper, line, kind));
  if (layer) items.push(...LAYER_ROLES.map((role) => layerItem(drawing, layer, role)));

  paper.marks.replaceChildren(makeShape("path", { d: `M${line.steps}` }));
  const heading = `Read as: ${line.group.querySelector("title").textContent}`;
  openMenu(event, heading, items, () => paper.marks.replaceChildren());
}

function lineItem(drawing, paper, line, { kind, words }) {
  const [x, y] = paper.inDrawing(line.foot);
  const answer = {
    words: `The line at ${x}, ${y} is ${words}`,
    flags: [["--line", `${kind}=${x},${y}`]],
  };
  // Of two answers about one line, the later one holds, so it goes last.
  const action = () => {
    drawing.answers.delete(`line at ${x},${y}`);
    drawing.say(`line at ${x},${y}`, answer);
  };
  return { words: `This is ${words}`, action };
}

function layerItem(drawing, layer, role) {
  const words = `Layer ${layer} holds ${role.words}`;
  const answer = { words, flags: [[role.flag, layer]] };
  return { words, action: () => drawing.say(`line layer ${layer}`, answer) };
}

/** Of lines that are equally near, the one that is drawn on top. */
function nearestLine(paper, at) {
  let nearest = null;
  let reach = CLICK_REACH * paper.pixel;
  for (const group of paper.svg.querySelectorAll("#read [data-layer]")) {
    for (const steps of group.querySelector("path").getAttribute("d").split("M").slice(1)) {
      const points = steps.split("L").map((step) => {
        const [x, y] = step.split(" ").map(Number);
        return { x, y };
      });
      for (let i = 1; i < points.length; i++) {
        const foot = footOn(points[i - 1], points[i], at);
        const distance = Math.hypot(foot.x - at.x, foot.y - at.y);
        if (distance > reach) continue;
        reach = distance;
        nearest = { group, steps, foot };
      }
    }
  }
  return nearest;
}

/** The point between `start` and `end` that is nearest to `at`. */
function footOn(start, end, at) {
  const dx = end.x - start.x;
  const dy = end.y - start.y;
  const along = ((at.x - start.x) * dx + (at.y - start.y) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.max(0, Math.min(1, along));
  return { x: start.x + share * dx, y: start.y + share * dy };
}
