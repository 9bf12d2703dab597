// A value and its constraints as linguists draw them: matrices, with boxed tags for what is shared.
// docs/json.md has the JSON that this reads.
import { isChain, readChain } from "./chains.js";
import { html, onSingleClick, separated } from "./elements.js";
import { Spot } from "./folding.js";

/** The characters past which a list or a choice is not written on one line. */
const LONGEST_ROW = 36;
/** Nor is it if it holds one of these. */
const TALL = ".matrix, .foldable, .onward";

const comma = () => html("span.mark.comma", ",");
const mark = (text) => html("span.mark", text);

/** In quotes if it could be taken for something else. A string of TDL has quotes of its own. */
function spell(name) {
  const isPlain = /^(?:[^\s"()[\]{}⟨⟩|,]+|'[^']*')$/u.test(name) && name !== "_";
  return isPlain ? name : JSON.stringify(name);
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
  const tall = length > LONGEST_ROW || all.some((item) => item.matches(`${TALL}, :has(${TALL})`));
  const tail = rest && html("span.row", mark("|"), rest);
  if (tall) {
    return html(`span.tall.${kind}`, separated(items, separator), tail);
  }
  const [open, close] = kind === "list" ? "⟨⟩" : "{}";
  return html(`span.row.${kind}`, mark(open), separated(items, separator), tail, mark(close));
}

const drawItems = (items, spot) => items.map((item, index) => drawValue(item, spot.below(index)));

/** A rest that is shared has its tag on a line of its own, so that a long list stays flat. */
function drawChain(chain, spot) {
  const { cells, rest } = readChain(chain);
  const items = cells.flatMap(({ item, tag }, index) => [
    ...(tag ? [html("span.row.onward", mark("|"), shared(tag, mark("↓")))] : []),
    drawValue(item, spot.below(index)),
  ]);
  return enclosed("list", items, comma, rest !== undefined && drawValue(rest, spot.below(-1)));
}

/** A button, and under it what `draw` gives, for as long as `spot` is open. */
function foldable(name, spot, draw) {
  const control = Object.assign(html("button.type.fold", name), { type: "button" });
  const box = html("span.foldable", control);
  const follow = () => {
    control.setAttribute("aria-expanded", spot.isOpen);
    control.nextSibling?.remove();
    if (spot.isOpen) {
      box.append(html("span.unfolded", draw()));
    }
  };
  onSingleClick(control, () => {
    spot.isOpen = control.getAttribute("aria-expanded") === "false";
    follow();
  });
  follow();
  return box;
}

const typeName = ({ type }) => (typeof type === "string" ? type : type.one_of.join(" ∨ "));

/** A value that folds opens under its feature and not beside it, so depth takes little width. */
function drawRows({ features }, spot) {
  return Object.entries(features).map(([feature, value]) => {
    const row = [html("span.feature", feature), drawValue(value, spot.below(feature))];
    return row[1].matches(".foldable, .shared:has(> .foldable)") ? html("span.wide", row) : row;
  });
}

/** The structure that each matrix or fold shows. */
const structureOf = new WeakMap();

function drawStructure(structure, spot) {
  const name = typeName(structure);
  const drawn = spot.folds(structure)
    ? foldable(name || "…", spot, () => html("span.matrix", drawRows(structure, spot)))
    : html("span.matrix", name && html("span.type", name), drawRows(structure, spot));
  structureOf.set(drawn, structure);
  return drawn;
}

/** A list or a choice. */
function drawSeries(value, spot) {
  if (isChain(value)) {
    return drawChain(value, spot);
  }
  if ("one_of" in value) {
    return enclosed("choice", drawItems(value.one_of, spot), () => mark("∨"));
  }
  const rest = "items" in value && drawValue(value.rest, spot.below(-1));
  return enclosed("list", drawItems(value.items ?? value, spot), comma, rest);
}

function drawShared(value, spot) {
  const content = spot.contentOf(value);
  const drawn = content !== null && drawValue(content, "ref" in value ? spot.repeated() : spot);
  return shared(value.ref ?? value.tag, drawn);
}

function drawValue(value, spot) {
  if (value === null) {
    return mark("_");
  }
  if (typeof value !== "object") {
    return html("span.atom", spell(`${value}`));
  }
  if ("ref" in value || "tag" in value) {
    return drawShared(value, spot);
  }
  if ("features" in value && !isChain(value)) {
    return drawStructure(value, spot);
  }
  if (Array.isArray(value) || isChain(value) || "one_of" in value || "items" in value) {
    const name = (isChain(value) && typeName(value)) || ("one_of" in value ? "one of" : "list");
    const draw = () => drawSeries(value, spot);
    return spot.folds(value) ? foldable(name, spot, draw) : draw();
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

function drawArgument(value, paths, spot) {
  const path = paths.get(value?.ref);
  return path ? shared(value.ref, html("code", path)) : drawValue(value, spot);
}

function drawArguments(constraint, paths, spot) {
  return constraint.arguments.map((value, index) => drawArgument(value, paths, spot.below(index)));
}

function drawConstraints(constraints, paths, spot) {
  return constraints.map((one, index) => drawConstraint(one, paths, spot.below(-1 - index)));
}

function drawDisjunction(constraint, paths, spot) {
  const nested = constraint.alternatives.some((one) => one.constraints.length > 0);
  const heads = drawArguments(constraint, paths, spot).map((head) => html("th", head));
  const rows = constraint.alternatives.map(({ values, constraints }, row) =>
    html(
      "tr",
      drawItems(values, spot.below(heads.length + row)).map((value) => html("td", value)),
      nested && html("td", drawConstraints(constraints, paths, spot.below(heads.length + row))),
    ),
  );
  return html(
    "div.constraint",
    html("p.note", "where one of these rows holds"),
    html("table", html("thead", html("tr", heads, nested && html("th"))), html("tbody", rows)),
    constraint.more_alternatives && html("p.note", "There are more rows than these."),
  );
}

function drawConstraint(constraint, paths, spot) {
  if (constraint.macro === undefined) {
    return drawDisjunction(constraint, paths, spot);
  }
  const values = drawArguments(constraint, paths, spot);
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
    onLight(structureOf.get(pointed ?? figure.querySelector(".lit > :is(.matrix, .foldable)")));
  };
  for (const type of ["mouseover", "focusin"]) {
    figure.addEventListener(type, (event) => light(tagAt(event), matrixAt(event)));
  }
  for (const type of ["mouseleave", "focusout"]) {
    figure.addEventListener(type, () => light());
  }
  figure.addEventListener("click", (event) => {
    if (!event.target.closest(".fold")) {
      kept = tagAt(event) === kept ? undefined : tagAt(event);
    }
    light();
  });
}

/** Paths in the constraints start from `label`. Tags are local to the figure. */
export function drawFeatures({ value = null, constraints = [] }, label, onLight = () => {}) {
  const paths = findPaths(value, [label]);
  const spot = Spot.ofRoot(value, constraints);
  const figure = html(
    "div.features.scroller",
    value === null ? html("p.note", "Nothing is known of its features.") : drawValue(value, spot),
    drawConstraints(constraints, paths, spot),
  );
  lightTogether(figure, onLight);
  return figure;
}
