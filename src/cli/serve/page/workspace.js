// Shows one drawing: the pictures of its report, and around them all that can be said about it.

const CERTAINTIES = {
  proved: { kind: "verified", means: "One solid fits, and nothing was guessed." },
  assumed: { kind: "warning", means: "It fits the drawing. Check the questions." },
  ambiguous: { kind: "warning", means: "Other solids fit as well. Choose below." },
};

/** The status of `convert` for a file that cannot be read. */
const UNREADABLE = 1;

/** A word for the state of a drawing, and its class in the style sheet. */
function stateOf(drawing) {
  if (drawing.isWorking) return { word: "converting…", kind: "working" };
  if (!drawing.solution) return { word: "no solid", kind: "problem" };
  const word = drawing.result.summary.certainty;
  return { word, kind: CERTAINTIES[word].kind };
}

/** Repairs and most warnings are assumptions too, and their questions say the same. */
function dropWhatIsAsked(report, assumptions) {
  report.querySelectorAll(".place.repair").forEach((ring) => ring.remove());
  for (const item of report.querySelectorAll("#messages li")) {
    if (assumptions.some(({ what }) => item.textContent.includes(what))) item.remove();
  }
  if (!report.querySelector("#messages li")) report.getElementById("messages")?.remove();
}

/** How many solutions there are, and what would tell them apart. */
function ambiguityInWords({ summary, solutions }) {
  const count = `${summary.search_complete ? "" : "at least "}${summary.solution_count}`;
  const view = summary.ambiguity?.settled_by;
  const cure = view ? ` A ${view} view would settle it.` : "";
  return `Click the one that is meant. Shown: ${solutions.length} of ${count}.${cure}`;
}

class Workspace {
  /** What the pictures show. They keep their zoom for as long as it stays the same. */
  #result = undefined;
  #listeners = new AbortController();
  /** @type {Paper | null} */
  #paper = null;
  /** @type {ViewNaming | null} */
  #naming = null;
  #redrawSolids = () => {};

  /** @param {Drawing} drawing */
  show(drawing) {
    if (this.drawing !== drawing || this.#result !== drawing.result || !drawing.result) {
      this.drawing = drawing;
      this.#result = drawing.result;
      this.#showResult();
    }
    byId("workspace").classList.toggle("stale", drawing.isWorking);
    byId("asked").inert = drawing.isWorking;
    this.#showVerdict();
    showAnswers(drawing);
    showOutput(drawing);
  }

  #showVerdict() {
    const { solution, result, failure, isWorking } = this.drawing;
    const { word, kind } = stateOf(this.drawing);
    let words;
    if (isWorking) {
      words = "Most drawings take a moment, and hard ones up to the time limit.";
    } else if (solution) {
      const size = solution.size.map(rounded).join(" × ");
      const volume = rounded(solution.identity.volume);
      words = `${size} mm, ${volume} mm³. ${CERTAINTIES[word].means}`;
    } else {
      words = asSentence((failure ?? result.summary.error).split("\n")[0]);
      // The hints for files that cannot be read are the only ones that name no flags.
      if (result?.summary.status === UNREADABLE) words += ` ${asSentence(result.summary.hint)}`;
    }
    byId("verdict").replaceChildren(badge(kind, word), make("p", {}, words));
  }

  #showResult() {
    const { drawing } = this;
    this.#listeners.abort();
    this.#listeners = new AbortController();
    this.#naming?.leave();
    showNotice(null);

    const report = new DOMParser().parseFromString(drawing.result?.report ?? "", "text/html");
    const parts = (selector) => report.querySelectorAll(selector);
    dropWhatIsAsked(report, drawing.result?.summary.assumptions ?? []);
    byId("pictures").replaceChildren(...parts(".picture, #solutions"));
    byId("messages-place").replaceChildren(...parts("#messages"));
    byId("summary-place").replaceChildren(...parts("#summary"));
    byId("details").hidden = !drawing.solution;

    this.#paper = byId("sheet") && new Paper(byId("sheet"));
    const needsHelp = Boolean(drawing.result) && !drawing.solution && Boolean(this.#paper);
    byId("help").hidden = !needsHelp;
    byId("settings-box").open = needsHelp || hasSettings(drawing);
    showSettings(drawing);

    if (this.#paper) this.#addSheetTools();
    showSheet(this.#listeners.signal);
    this.#addSolutionChoices();
    const models = JSON.parse(report.getElementById("models")?.textContent ?? "[]");
    this.#redrawSolids = showSolids(models, this.#listeners.signal);
    this.#showChosen();
  }

  #addSheetTools() {
    const paper = this.#paper;
    onPlainClick(paper.svg, (event) => {
      if (!this.#naming?.isActive) askAboutLine(event, this.drawing, paper);
    });
    const onclick = () => {
      this.#naming?.leave();
      this.#naming = new ViewNaming(this.drawing, paper);
    };
    const tools = make(
      "p",
      { className: "legend" },
      make("span", {}, "click a line to say what it is; drag to move, scroll to zoom"),
      make("button", { id: "name-views", onclick }, "name the views"),
    );
    paper.svg.parentElement.append(tools);
  }

  #addSolutionChoices() {
    const heading = document.querySelector("#solutions h2");
    heading?.append(make("span", { className: "aside" }, ambiguityInWords(this.drawing.result)));
    document.querySelectorAll("#solutions figure").forEach((figure, rank) => {
      const radio = make("input", { type: "radio", name: "solution" });
      radio.checked = rank === this.drawing.chosen;
      radio.onchange = () => {
        this.drawing.chosen = rank;
        this.#showChosen();
        this.show(this.drawing);
      };
      const caption = figure.querySelector("figcaption");
      caption.append(make("label", {}, radio, " ", ...caption.childNodes));
      const canvas = figure.querySelector("canvas");
      onPlainClick(canvas, () => radio.click());
    });
  }

  #showChosen() {
    const { chosen } = this.drawing;
    if (byId("solid")) byId("solid").dataset.model = chosen;
    this.#redrawSolids();
    // The report redraws the best solid only.
    byId("redrawn")?.toggleAttribute("hidden", chosen > 0);
    this.#paper?.svg.querySelectorAll(".place.warning").forEach((ring) => ring.remove());
    showQuestions(this.drawing, this.#paper);
  }
}
