// The options that no question may ask about: a drawing that is refused has no assumptions.

const SETTINGS = [
  { flag: "--projection", words: "Projection angle", values: ["first", "third"] },
  { flag: "--units", words: "Units", values: ["mm", "cm", "m", "in", "ft"] },
  { flag: "--scale", words: "Scale", example: "such as 1:2" },
  { flag: "--thickness", words: "Plate thickness, mm", example: "for one outline" },
  { flag: "--holes", words: "Holes on the circle", example: "for one view" },
  { flag: "--tolerance", words: "Close gaps up to, mm", example: "automatic" },
  { flag: "--page", words: "Page", example: "automatic" },
  { flag: "--solutions", words: "Solutions", values: ["all"], usual: "the plain ones" },
  { flag: "--time-limit", words: "Time limit, seconds", example: "20" },
];

/** @param {Drawing} drawing */
function showSettings(drawing) {
  byId("settings").replaceChildren(...SETTINGS.map((setting) => settingRow(drawing, setting)));
}

/** @param {Drawing} drawing */
function hasSettings(drawing) {
  return SETTINGS.some(({ flag }) => drawing.answers.has(`setting ${flag}`));
}

function settingRow(drawing, { flag, words, values, example, usual = "automatic" }) {
  const key = `setting ${flag}`;
  const given = drawing.answers.get(key)?.flags[0][1] ?? "";
  const field = values
    ? makeSelect([["", usual], ...values.map((value) => [value, value])], given)
    : make("input", { value: given, placeholder: example });
  field.name = flag;
  field.onchange = () => {
    const value = withDecimalPoint(field.value);
    drawing.say(key, value ? { words: `${words}: ${value}`, flags: [[flag, value]] } : null);
  };
  return make("label", {}, words, field);
}
