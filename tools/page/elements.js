// Makes elements. A user's text enters the page only here, as text nodes, and never as markup.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
const UNSEEN = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

export const byId = (id) => document.getElementById(id);
export const isPressed = (id) => byId(id).getAttribute("aria-pressed") === "true";
export const clamp = (index, items) => Math.max(0, Math.min(index, items.length - 1));

/** With control characters spelled out, as on a terminal. */
export function visible(text) {
  return text.replace(UNSEEN, (character) => {
    const code = character.charCodeAt(0).toString(16).toUpperCase();
    return code.length > 2 ? `\\u${code}` : `\\x${code.padStart(2, "0")}`;
  });
}

/** Replaces what is in `parent`. Arrays are flattened; null, false and "" are left out. */
export function fill(parent, ...children) {
  parent.replaceChildren();
  for (const child of children.flat(Infinity).filter(Boolean)) {
    parent.append(typeof child === "string" ? visible(child) : child);
  }
  return parent;
}

function withAttributes(made, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    made.setAttribute(name, value);
  }
  return made;
}

/** `selector` is a tag and its classes: `span.atom`. */
export function html(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes);
  return fill(made, children);
}

/** A double click counts once: its first click may have moved another button under the mouse. */
export function onSingleClick(element, act) {
  element.addEventListener("click", (event) => event.detail < 2 && act());
}

/** `description` is for a button whose text is only a sign. */
export function button(kind, text, onClick, description) {
  const made = Object.assign(html(`button.${kind}`, text), { type: "button" });
  onSingleClick(made, onClick);
  return withAttributes(made, description ? { "aria-label": description, title: description } : {});
}

export function svg(tag, attributes, ...children) {
  return fill(withAttributes(document.createElementNS(SVG_NAMESPACE, tag), attributes), children);
}

/** A count's digits in threes, if it has more than four. */
export function grouped(count) {
  const head = count.length % 3 || 3;
  const rest = count.slice(head).replace(/.../g, ",$&");
  return count.length > 4 ? count.slice(0, head) + rest : count;
}

export function counted(count, noun) {
  return `${count === "inf" ? "infinitely many" : count} ${noun}${`${count}` === "1" ? "" : "s"}`;
}

export function separated(items, separator) {
  return items.map((item, index) => (index === 0 ? item : [separator(), item]));
}

/** Kana tell Japanese from Chinese, whose fonts draw the same characters differently. */
export function languageOf(text) {
  return /[\p{sc=Hiragana}\p{sc=Katakana}]/u.test(text) ? "ja" : "";
}

/** Tokens as running text: scripts without spaces get none. */
export function joinTokens(tokens) {
  const unspaced = /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}]/u;
  const joins = (index) => index === 0 || [0, 1].every((i) => unspaced.test(tokens[index - i]));
  return tokens.map((token, index) => (joins(index) ? token : ` ${token}`)).join("");
}
