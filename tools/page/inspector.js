// What the whole parse knows about one node.
import { counted, html, joinTokens } from "./elements.js";
import { drawFeatures } from "./matrix.js";
import { captionOf } from "./tree.js";

/** There may be a thousand, so each is drawn when it is opened. */
function drawReading(reading, index, label) {
  const details = html("details", html("summary", `reading ${index + 1}`));
  const draw = () => details.append(drawFeatures(reading, label));
  details.addEventListener("toggle", draw, { once: true });
  details.open = index === 0;
  return details;
}

function drawReadings({ readings, more_readings: more, label }) {
  return [
    html("h3", more && "more than ", counted(readings.length, "reading")),
    readings.map((reading, index) => drawReading(reading, index, label)),
  ];
}

/** The page cannot unify, so a tree that it has drawn from the forest lacks features of its own. */
function drawCaution({ children }) {
  const known = children
    ? "The page does not have this phrase's features."
    : "This is what the word's entry says. The rest of the parse may add to it.";
  const [saved, more] = ["--constraints", "--max-trees"].map((flag) => html("code", flag));
  const advice = ["give your saved decisions to ", saved, ", or raise ", more];
  return html("p.caution", known, " For this tree's own, ", advice, ".");
}

function drawOrigin(node) {
  if (node.children) {
    const daughters = node.children.map((one) => captionOf(one) ?? JSON.stringify(one.word));
    const rule = `${node.rule}: ${captionOf(node)} → ${daughters.join(" ") || "∅"}`;
    return [node.lexical ? "lexical rule " : "rule ", html("code", rule)];
  }
  const entry = node.category && ["entry ", html("code", node.label), ", "];
  const kind = node.form ? "stem " : "word ";
  return [entry, node.guessed && "guessed ", kind, html("code", node.word)];
}

/** `onLight` is given the structure that the reader points at, or nothing. */
export function inspect(node, tokens, onLight) {
  const words = joinTokens(tokens.slice(node.start, node.end)) || "∅";
  return [
    html("h2", html("span.category", captionOf(node)), " ", html("bdi.words", words)),
    html("p.note", drawOrigin(node)),
    node.isPartial && drawCaution(node),
    node.value !== undefined && drawFeatures(node, node.label, onLight),
    node.readings?.length > 0 && drawReadings(node),
  ];
}
