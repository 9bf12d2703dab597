// A tree's MRS: a relation a line, then the constraints, and last the variables' properties.
import { html, separated } from "./elements.js";
import { readMrs } from "./mrs.js";

const spaced = (items) => separated(items, () => " ");
const drawPair = (name, value) => html("span.pair", html("span.role", name), " ", value);

function drawTerm({ variable, constant }) {
  if (variable === undefined) {
    return html("span.constant", "“", html("bdi", constant), "”");
  }
  const made = html("button.variable", variable);
  return Object.assign(made, { type: "button", value: variable });
}

const drawRoles = (roles) => spaced(roles.map(([name, value]) => drawPair(name, drawTerm(value))));

const drawLine = (kind, head, ...rest) =>
  html(`div.line.${kind}`, html("span", head), " ", html("span", rest));

function drawRelation({ label, predicate, span, roles }) {
  const name = [html("bdi.predicate", predicate), span && html("span.role", `⟨${span}⟩`)];
  return drawLine("predication", drawTerm(label), html("span.pair", name), " ", drawRoles(roles));
}

function drawLinks(title, links) {
  const drawn = links.map(({ left, name, right }) =>
    html("span.pair", drawTerm(left), " ", name, " ", drawTerm(right)),
  );
  return links.length > 0 && drawLine("links", html("span.role", title), spaced(drawn));
}

function drawProperties([variable, properties]) {
  const pairs = properties.map(([name, value]) => drawPair(name, value));
  return drawLine("properties", drawTerm({ variable }), spaced(pairs));
}

/** Pointing at a variable, or tabbing to it, lights all its places. A click keeps them. */
function lightVariables(figure) {
  const all = [...figure.querySelectorAll(".variable")];
  let kept;
  const nameAt = (event) => event.target.closest(".variable")?.value;
  const light = (name) => {
    for (const one of all) {
      one.classList.toggle("lit", one.value === (name ?? kept));
      one.setAttribute("aria-pressed", one.value === kept);
    }
  };
  for (const type of ["mouseover", "focusin"]) {
    figure.addEventListener(type, (event) => light(nameAt(event)));
  }
  for (const type of ["mouseleave", "focusout"]) {
    figure.addEventListener(type, () => light());
  }
  figure.addEventListener("click", (event) => {
    kept = nameAt(event) === kept ? undefined : nameAt(event);
    light();
  });
  light();
}

/** Tab stops once for each variable. */
function skipRepeats(figure) {
  const seen = new Set();
  for (const one of figure.querySelectorAll(".variable")) {
    one.tabIndex = seen.has(one.value) ? -1 : 0;
    seen.add(one.value);
  }
}

/** `text` is undefined for a tree that the page has drawn from the forest. */
export function drawMeaning(text) {
  if (text === undefined) {
    const [saved, more] = ["--constraints", "--max-trees"].map((flag) => html("code", flag));
    const advice = ["To get it, give your saved decisions to ", saved, ", or raise ", more];
    return html("p.caution", "The page does not have this tree's MRS. ", advice, ".");
  }
  const mrs = readMrs(text);
  if (!mrs) {
    return html("p", html("code", text));
  }
  const figure = html(
    "div.mrs",
    drawLine("hook", null, drawRoles(mrs.hook)),
    mrs.relations.map(drawRelation),
    drawLinks("HCONS", mrs.hcons),
    drawLinks("ICONS", mrs.icons),
    [...mrs.properties].map(drawProperties),
  );
  skipRepeats(figure);
  lightVariables(figure);
  return figure;
}
