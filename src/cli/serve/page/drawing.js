// One drawing, all that has been said about it, and its latest result. The server keeps none of it.

/**
 * Something said about a drawing, and the flags of `convert` that say it.
 * @typedef {{words: string, flags: [string, string][]}} Answer
 */

/** The keys of answers that name a numbered assumption, or one that may cease to be made. */
const isAboutOneReading = (key) => /^assume (?!units|scale|tolerance|thickness)/.test(key);

class Drawing {
  /** @type {Map<string, Answer>} */
  answers = new Map();
  /** The server's `summary`, `report` and `solutions`, or null. */
  result = null;
  /** Why there is no result. @type {string | null} */
  failure = null;
  /** The rank of the solution that is shown and downloaded. */
  chosen = 0;
  isWorking = true;
  #request = new AbortController();
  /** @type {Blob | null} */
  #bytes = null;

  /** @param {File} file @param {(drawing: Drawing) => void} changed */
  constructor(file, changed) {
    this.file = file;
    this.changed = changed;
  }

  get solution() {
    return this.result?.solutions[this.chosen];
  }

  get stem() {
    return this.file.name.replace(/(.)\.[^.]*$/, "$1");
  }

  get flags() {
    return [...this.answers.values()].flatMap((answer) => answer.flags);
  }

  /** Converts again with this answer, or without any for `key`. */
  say(key, answer) {
    // Other lines or other views make other assumptions, under the same numbers.
    if (/^(line|views|setting --page)/.test(key)) {
      [...this.answers.keys()].filter(isAboutOneReading).forEach((old) => this.answers.delete(old));
    }
    if (answer) this.answers.set(key, answer);
    else this.answers.delete(key);
    this.convert();
  }

  async convert() {
    this.stop();
    const request = (this.#request = new AbortController());
    this.isWorking = true;
    this.changed(this);

    let outcome;
    try {
      const response = await this.#send("convert", {}, request.signal);
      outcome = { result: await response.json(), failure: null };
    } catch (error) {
      outcome = { result: null, failure: error.message };
    }
    if (request.signal.aborted) return;
    Object.assign(this, outcome, { isWorking: false, chosen: 0 });
    this.changed(this);
  }

  /** Hanging up stops the server's work. */
  stop() {
    this.#request.abort();
  }

  /** The chosen solution. @param {string} format @returns {Promise<Blob>} */
  async exported(format) {
    if (format === "html") return new Blob([this.result.report]);
    if (format === "step") return new Blob([this.solution.step]);
    const solution = JSON.stringify(this.solution.identity);
    return (await this.#send("export", { format, solution })).blob();
  }

  async #send(work, fields, signal) {
    // A copy, because a browser refuses to send a file that has been saved again since its drop.
    this.#bytes ??= new Blob([await this.file.arrayBuffer()]);
    const query = new URLSearchParams({ name: this.file.name, ...fields });
    for (const [flag, value] of this.flags) query.append("flag", `${flag}=${value}`);

    const request = fetch(`${work}?${query}`, { method: "POST", body: this.#bytes, signal });
    const response = await request.catch(() => {
      throw new Error("the server does not answer: start `orthosolid serve` again");
    });
    if (!response.ok) throw new Error(await response.text());
    return response;
  }
}
