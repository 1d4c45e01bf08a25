// Finding and making the page's elements.

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(name: string) => HTMLInputElement} A select has all that is used of an input. */
const control = (name) => /** @type {HTMLInputElement} */ (document.getElementsByName(name)[0]);

/**
 * Strings among the children become text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
function make(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @type {(number: number, noun: string) => string} */
const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

/** @type {(words: string) => string} The libraries' messages have no capital and no full stop. */
const sentence = (words) => `${words.replace(/^(nothing|the|this|no|it) /, (first) => first[0].toUpperCase() + first.slice(1))}.`;
