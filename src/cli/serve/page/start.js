// The list of drawings, and the ways to add to it.

/** @type {Drawing[]} */
const drawings = [];
/** @type {Drawing | undefined} */
let current;
const workspace = new Workspace();
/** New drawings are converted in turn, so that each has the processor for its whole time limit. */
let queue = Promise.resolve();

/** @param {FileList} files */
function addDrawings(files) {
  const added = [...files].map((file) => new Drawing(file, showChange));
  drawings.push(...added);
  for (const drawing of added) {
    queue = queue.then(() => drawings.includes(drawing) && drawing.convert());
  }
  select(added[0] ?? current);
}

/** @param {Drawing} drawing */
function removeDrawing(drawing) {
  drawing.stop();
  drawings.splice(drawings.indexOf(drawing), 1);
  select(drawing === current ? drawings.at(-1) : current);
}

/** @param {Drawing | undefined} drawing */
function select(drawing) {
  current = drawing;
  byId("welcome").hidden = Boolean(drawing);
  byId("workspace").hidden = !drawing;
  showChange(drawing);
}

function showChange(drawing) {
  byId("drawings").replaceChildren(...drawings.map(tabOf));
  if (drawing && drawing === current) workspace.show(drawing);
}

/** @param {Drawing} drawing */
function tabOf(drawing) {
  const { word, kind } = stateOf(drawing);
  const name = make(
    "button",
    { className: "name", ariaCurrent: String(drawing === current), onclick: () => select(drawing) },
    drawing.file.name,
    badge(kind, word),
  );
  const remove = removeButton(`Close ${drawing.file.name}`, () => removeDrawing(drawing));
  return make("li", {}, name, remove);
}

byId("format").replaceChildren(...FORMATS.map(([value, words]) => new Option(words, value)));
byId("copy").onclick = () => navigator.clipboard.writeText(byId("command").textContent);
byId("add").onclick = () => byId("files").click();
byId("choose").onclick = () => byId("files").click();
byId("files").onchange = ({ target }) => {
  addDrawings(target.files);
  // So that choosing the same file again is a change too.
  target.value = "";
};

addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dropping");
  addDrawings(event.dataTransfer.files);
});
