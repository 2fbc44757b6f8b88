// Making and finding elements. Words always go in as text, so nothing in a drawing can be markup.

/** @param {string} id @returns {any} */
const byId = (id) => document.getElementById(id);

/** @param {string} tag @param {object} properties @param {...(Node | string)} children */
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {string} tag @param {object} attributes @param {...(Node | string)} children */
function makeShape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** @param {string} kind its class in the style sheet @param {string} words */
const badge = (kind, words) => make("span", { className: `badge ${kind}` }, words);

/** @param {string} what @param {() => void} onclick */
const removeButton = (what, onclick) =>
  make("button", { className: "remove", title: what, ariaLabel: what, onclick }, "×");

/** @param {string[][]} choices each a value and its words @param {string} chosen */
function makeSelect(choices, chosen) {
  const options = choices.map(([value, words]) => new Option(words, value));
  return Object.assign(make("select", {}, ...options), { value: chosen });
}

/**
 * Opens a menu beside the pointer.
 * @param {MouseEvent} event @param {string} heading
 * @param {{words: string, action: () => void}[]} items @param {() => void} closed
 */
function openMenu(event, heading, items, closed) {
  const menu = byId("menu");
  const buttons = items.map(({ words, action }) => {
    const onclick = () => {
      menu.hidePopover();
      action();
    };
    return make("button", { className: "plain", onclick }, words);
  });
  menu.replaceChildren(make("p", { className: "aside" }, heading), ...buttons);
  menu.showPopover();
  menu.addEventListener("beforetoggle", closed, { once: true });
  menu.style.left = `${Math.min(event.clientX + 10, innerWidth - menu.offsetWidth - 10)}px`;
  menu.style.top = `${Math.min(event.clientY + 10, innerHeight - menu.offsetHeight - 10)}px`;
}

/** @param {string | null} words what went wrong, or nothing to take the notice away */
function showNotice(words) {
  byId("notice").textContent = words && asSentence(words);
  byId("notice").hidden = !words;
}

/** @param {string} words */
const asSentence = (words) => words.charAt(0).toUpperCase() + words.slice(1) + ".";

/** @param {number} value */
const rounded = (value) => String(Math.round(value * 1000) / 1000);
