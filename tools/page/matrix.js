// A value and its constraints as linguists draw them: matrices, with boxed tags for what is shared.
// docs/output.md has the JSON that this reads.
import { html, separated } from "./elements.js";

/** The characters past which a list or a choice is not written on one line. */
const LONGEST_ROW = 36;

const comma = () => html("span.mark.comma", ",");
const mark = (text) => html("span.mark", text);

/** In quotes if it could be taken for something else. */
function spell(name) {
  return /^[^\s"()[\]{}⟨⟩|,]+$/u.test(name) && name !== "_" ? name : JSON.stringify(name);
}

function tagButton(number) {
  const button = html("button.tag", `${number}`);
  button.type = "button";
  button.setAttribute("aria-label", `shared value ${number}`);
  button.setAttribute("aria-pressed", false);
  return button;
}

function shared(number, content) {
  const box = html("span.shared", tagButton(number), content);
  box.dataset.tag = number;
  return box;
}

/** Matrices stand one above another, where a few simple values run on in a line. */
function enclosed(kind, items, separator, rest) {
  const all = rest ? [...items, rest] : items;
  const length = all.reduce((sum, item) => sum + item.textContent.length + 1, 0);
  const tall = length > LONGEST_ROW || all.some((item) => item.matches(".matrix, :has(.matrix)"));
  const tail = rest && html("span.row", mark("|"), rest);
  if (tall) {
    return html(`span.tall.${kind}`, separated(items, separator), tail);
  }
  const [open, close] = kind === "list" ? "⟨⟩" : "{}";
  return html(`span.row.${kind}`, mark(open), separated(items, separator), tail, mark(close));
}

const drawList = (items, rest) => enclosed("list", items.map(drawValue), comma, rest);

/** The structure that each matrix shows. */
const structureOf = new WeakMap();

function drawStructure(structure) {
  const { type, features } = structure;
  const name = typeof type === "string" ? type : type.one_of.join(" ∨ ");
  const rows = Object.entries(features).map(([feature, value]) => [
    html("span.feature", feature),
    drawValue(value),
  ]);
  const matrix = html("span.matrix", name && html("span.type", name), rows);
  structureOf.set(matrix, structure);
  return matrix;
}

function drawValue(value) {
  if (value === null) {
    return mark("_");
  }
  if (typeof value !== "object") {
    return html("span.atom", spell(`${value}`));
  }
  if (Array.isArray(value)) {
    return drawList(value);
  }
  if ("ref" in value || "tag" in value) {
    return shared(value.ref ?? value.tag, (value.value ?? null) !== null && drawValue(value.value));
  }
  if ("features" in value) {
    return drawStructure(value);
  }
  if ("one_of" in value) {
    return enclosed("choice", value.one_of.map(drawValue), () => mark("∨"));
  }
  if ("items" in value) {
    return drawList(value.items, drawValue(value.rest));
  }
  return html("span.expression", value.expression ?? JSON.stringify(value));
}

/** For each tag that features alone lead to, the first such path. */
function findPaths(value, path, paths = new Map()) {
  if (value?.tag !== undefined) {
    paths.set(value.tag, `<${path.join(" ")}>`);
    findPaths(value.value, path, paths);
  }
  for (const [feature, inner] of Object.entries(value?.features ?? {})) {
    findPaths(inner, [...path, feature], paths);
  }
  return paths;
}

function drawArgument(value, paths) {
  const path = paths.get(value?.ref);
  return path ? shared(value.ref, html("code", path)) : drawValue(value);
}

function drawDisjunction(constraint, paths) {
  const nested = constraint.alternatives.some((one) => one.constraints.length > 0);
  const heads = constraint.arguments.map((value) => html("th", drawArgument(value, paths)));
  const rows = constraint.alternatives.map(({ values, constraints }) =>
    html(
      "tr",
      values.map((value) => html("td", drawValue(value))),
      nested && html("td", constraints.map((inner) => drawConstraint(inner, paths))),
    ),
  );
  return html(
    "div.constraint",
    html("p.note", "where one of these rows holds"),
    html("table", html("thead", html("tr", heads, nested && html("th"))), html("tbody", rows)),
    constraint.more_alternatives && html("p.note", "There are more rows than these."),
  );
}

function drawConstraint(constraint, paths) {
  if (constraint.macro === undefined) {
    return drawDisjunction(constraint, paths);
  }
  const values = constraint.arguments.map((value) => drawArgument(value, paths));
  const name = html("strong", constraint.macro);
  const call =
    constraint.macro === "!=" ? [values[0], name, values[1]] : [mark("("), name, values, mark(")")];
  return html("div.constraint", html("span.row", html("span.note", "where"), call));
}

/** Pointing at a shared value, or tabbing to its tag, lights all its places. A click keeps them.
 *  `onLight` is given that value if it is a structure, or the one whose type is pointed at. */
function lightTogether(figure, onLight) {
  let kept;
  const tagAt = (event) => event.target.closest(".shared")?.dataset.tag;
  const matrixAt = (event) => event.target.closest(".type")?.parentNode;
  const light = (tag, pointed) => {
    for (const box of figure.querySelectorAll(".shared")) {
      box.classList.toggle("lit", box.dataset.tag === (tag ?? kept));
      box.firstChild.setAttribute("aria-pressed", box.dataset.tag === kept);
    }
    onLight(structureOf.get(pointed ?? figure.querySelector(".lit > .matrix")));
  };
  for (const type of ["mouseover", "focusin"]) {
    figure.addEventListener(type, (event) => light(tagAt(event), matrixAt(event)));
  }
  for (const type of ["mouseleave", "focusout"]) {
    figure.addEventListener(type, () => light());
  }
  figure.addEventListener("click", (event) => {
    kept = tagAt(event) === kept ? undefined : tagAt(event);
    light();
  });
}

/** Paths in the constraints start from `label`. Tags are local to the figure. */
export function drawFeatures({ value = null, constraints = [] }, label, onLight = () => {}) {
  const paths = findPaths(value, [label]);
  const figure = html(
    "div.features.scroller",
    value === null ? html("p.note", "Nothing is known of its features.") : drawValue(value),
    constraints.map((constraint) => drawConstraint(constraint, paths)),
  );
  lightTogether(figure, onLight);
  return figure;
}
