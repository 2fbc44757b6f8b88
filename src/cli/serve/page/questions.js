// Each assumption as a question, with its place on the sheet and a way to answer it.

/** The ways in which a hole may end. `#` stands for the number in the value of `--assume`. */
const BOTTOMS = [
  { value: "through", words: "through all", says: "through all" },
  { value: "wall", words: "through one wall", says: "through one wall" },
  { value: "#", words: "flat bottom, mm", says: "# mm, flat" },
  { value: "drill:#", words: "drilled, mm", says: "# mm, drilled" },
  { value: "#%", words: "% of the wall", says: "#% of the wall" },
  { value: "cone:#", words: "countersink, °", says: "a #° countersink" },
];

const UNITS = ["mm", "cm", "m", "in", "ft", "um", "mil", "yd"];

/** By the word that an id starts with. Any other assumption is a question of yes or no. */
const QUESTIONS = {
  depth: { asks: "How deep is this?", form: bottomForm },
  floor: { asks: "How deep is this step?", form: valueForm, unit: "mm" },
  thickness: { asks: "How thick is the plate?", form: valueForm, unit: "mm" },
  tolerance: { asks: "How exact are the lines?", form: valueForm, unit: "mm" },
  scale: { asks: "What is the scale?", form: valueForm },
  units: { asks: "What are the units?", form: unitsForm },
  unseen: { asks: "Is the rest as plain as it looks?" },
  repair: { asks: "Is this repair right?" },
  dimension: { asks: "Are the lines right, and not the number?" },
  omission: { asks: "Can this be left out?" },
  unused: { asks: "Can this be left out?" },
  page: { asks: "Is this the right page?" },
  frame: { asks: "Is this the frame?" },
  search: { asks: "Is this the part?" },
};

/** @param {Drawing} drawing @param {Paper | null} paper */
function showQuestions(drawing, paper) {
  const assumptions = drawing.solution?.assumptions ?? [];
  // Those with a place come first: they are about the part's shape.
  const ordered = [...assumptions].sort((a, b) => Number(!a.at) - Number(!b.at));
  const items = ordered.map((assumption, i) => question(drawing, paper, assumption, i));
  byId("questions").replaceChildren(...items);
  byId("asked").hidden = items.length === 0;
}

/** Questions have letters, because the report's messages have numbers. */
const letterOf = (i) => String.fromCharCode(65 + (i % 26)) + (i < 26 ? "" : Math.floor(i / 26));

function question(drawing, paper, assumption, i) {
  const { id, value, what, at } = assumption;
  const kind = QUESTIONS[id.replace(/-\d+$/, "")] ?? { asks: "Is this right?" };
  const key = `assume ${id}`;
  const letter = letterOf(i);

  const mark = badge(drawing.answers.has(key) ? "verified" : "warning", letter);
  const heading = make(at && paper ? "button" : "div", { className: "asking" }, mark, kind.asks);
  if (at && paper) {
    heading.dataset.place = `question-${id}`;
    heading.title = "Show it on the drawing";
    paper.ring(heading.dataset.place, at, letter);
  }

  const answer = (given, words = given) => {
    const flags = [["--assume", `${id}=${given}`]];
    drawing.say(key, { words: `${letter}. ${kind.asks} ${asSentence(words)}`, flags });
  };
  const form = kind.form ?? (value === "yes" ? yesOrNoForm : valueForm);
  const item = make(
    "li",
    {},
    heading,
    make("p", { className: "aside" }, asSentence(what)),
    form(value, answer, kind),
  );
  item.dataset.assumption = id;
  return item;
}

/** @param {() => void} submitted @param {...(Node | string)} fields */
function formOf(submitted, ...fields) {
  const onsubmit = (event) => {
    event.preventDefault();
    submitted();
  };
  return make("form", { onsubmit }, ...fields, make("button", { className: "plain" }, "Set"));
}

function valueForm(value, answer, { asks, unit = "" }) {
  const shown = Number.isFinite(Number(value)) ? String(Number(value)) : value;
  const input = make("input", { value: shown, required: true, ariaLabel: asks });
  return formOf(() => answer(withDecimalPoint(input.value)), input, unit);
}

const withDecimalPoint = (typed) => typed.trim().replace(",", ".");

function unitsForm(value, answer, { asks }) {
  const choices = [...new Set([...UNITS, value])].map((unit) => [unit, unit]);
  const select = Object.assign(makeSelect(choices, value), { ariaLabel: asks });
  return formOf(() => answer(select.value, `in ${select.value}`), select);
}

function bottomForm(value, answer) {
  const [number = ""] = value.match(/[\d.]+/) ?? [];
  const choices = BOTTOMS.map((bottom) => [bottom.value, bottom.words]);
  const select = makeSelect(choices, number ? value.replace(number, "#") : value);
  const input = make("input", { value: number, inputMode: "decimal", ariaLabel: "How much" });
  select.ariaLabel = "How it ends";
  select.onchange = () => {
    input.required = select.value.includes("#");
    input.hidden = !input.required;
  };
  select.onchange();
  const submitted = () => {
    const { value, says } = BOTTOMS[select.selectedIndex];
    const typed = withDecimalPoint(input.value);
    answer(value.replace("#", typed), says.replace("#", typed));
  };
  return formOf(submitted, select, input);
}

function yesOrNoForm(_value, answer) {
  const button = (words) => {
    const onclick = () => answer(words.toLowerCase());
    return make("button", { className: "plain", type: "button", onclick }, words);
  };
  return make("form", {}, button("Yes"), button("No"));
}

/** All that has been said, each with a way to take it back. @param {Drawing} drawing */
function showAnswers(drawing) {
  const items = [...drawing.answers].map(([key, { words }]) => {
    const undo = removeButton(`Take back: ${words}`, () => drawing.say(key, null));
    return make("li", {}, make("span", {}, words), undo);
  });
  byId("answers").replaceChildren(...items);
  byId("answered").hidden = items.length === 0;
}
