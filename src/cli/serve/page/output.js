// Downloads, and the command line that writes the same file.

const FORMATS = [
  ["step", "STEP, exact"],
  ["stl", "STL mesh"],
  ["3mf", "3MF mesh"],
  ["obj", "OBJ mesh"],
  ["glb", "GLB mesh"],
  ["dxf", "DXF, three views"],
  ["svg", "SVG picture"],
  ["scad", "OpenSCAD script"],
  ["py", "CadQuery script"],
  ["html", "HTML report"],
];

/** The browser reads a download from its address after the click has returned. */
const DOWNLOAD_MILLISECONDS = 60_000;

/** A refusal has only its report. @param {Drawing} drawing */
function formatFor(drawing) {
  return drawing.result && !drawing.solution ? "html" : byId("format").value;
}

/** @param {Drawing} drawing */
function showOutput(drawing) {
  const isRefused = Boolean(drawing.result) && !drawing.solution;
  byId("format").hidden = isRefused;
  byId("download").textContent = isRefused ? "Download the report" : "Download";
  byId("download").className = isRefused ? "plain" : "main";
  byId("download").disabled = drawing.isWorking || !drawing.result;
  byId("download").onclick = () => download(drawing, formatFor(drawing));
  byId("format").onchange = () => showOutput(drawing);
  byId("command").textContent = commandLine(drawing, formatFor(drawing));
}

/** As `convert` names the solution of this rank. New views must not replace the drawing. */
function fileName(drawing, format, rank) {
  const number = rank > 0 && format !== "html" ? `.${rank + 1}` : "";
  return `${drawing.stem}${format === "dxf" ? "-views" : ""}${number}.${format}`;
}

async function download(drawing, format) {
  const name = fileName(drawing, format, drawing.chosen);
  Object.assign(byId("download"), { disabled: true, textContent: "Preparing…" });
  showNotice(null);
  try {
    const href = URL.createObjectURL(await drawing.exported(format));
    make("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
  } catch (error) {
    showNotice(error.message);
  }
  drawing.changed(drawing);
}

function commandLine(drawing, format) {
  const asPath = (name) => (name.startsWith("-") ? `./${name}` : name);
  const words = ["orthosolid", "convert", asPath(drawing.file.name)];
  words.push(format === "html" ? "--report" : "-o", asPath(fileName(drawing, format, 0)));
  for (const [flag, value] of drawing.flags) {
    words.push(...(value.startsWith("-") ? [`${flag}=${value}`] : [flag, value]));
  }
  if (drawing.chosen > 0 && !drawing.flags.some(([flag]) => flag === "--solutions")) {
    words.push("--solutions", String(drawing.chosen + 1));
  }
  return words.map(quoted).join(" ");
}

/** Double quotes where they will do, because Windows knows no others. @param {string} word */
function quoted(word) {
  if (/^[\w%+=:,./-]+$/.test(word)) return word;
  if (!/["$`\\!]/.test(word)) return `"${word}"`;
  return `'${word.replaceAll("'", "'\\''")}'`;
}
