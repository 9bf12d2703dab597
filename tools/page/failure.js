// Why a sentence has no tree: its unknown words, the limit it reached, or its nearest misses.
import { drawChart, lightPhrases } from "./chart.js";
import { counted, html, separated } from "./elements.js";

function drawSource(source) {
  if (!source?.text && !source?.file) {
    return null;
  }
  const place = [source.file && `${source.file}:${source.line}`, source.owner].filter(Boolean);
  return html("p.source", html("code", source.text), " ", html("span.note", place.join(" · ")));
}

/** The equation that gave the value is shown; the macro calls that led to it are folded away. */
function drawSide({ path, value, words, sources: [equation, ...calls] }) {
  const origin = words && html("span.note", " from ", html("bdi.words", words));
  const summary = html("summary.note", `through ${counted(calls.length, "macro call")}`);
  return html(
    "div.side",
    html("p", html("code", path), " is ", html("strong.value", value), origin),
    drawSource(equation),
    calls.length > 0 && html("details", summary, calls.map(drawSource)),
  );
}

function drawAlternatives({ macro, alternatives, more_alternatives: more }) {
  return [
    html("p", "Every alternative", macro && [" of ", html("code", macro)], " fails:"),
    html("ol.alternatives", alternatives.map((one) => html("li", drawCause(one)))),
    more > 0 && html("p.note", `So do ${more} more.`),
  ];
}

function drawCause(cause) {
  let body = html("p", cause.reason);
  if (cause.kind === "clash") {
    const [left, right] = [cause.left, cause.right].map(drawSide);
    body = html("div.clash", left, html("span.unequal", "≠"), right);
  } else if (cause.kind === "disjunction") {
    body = drawAlternatives(cause);
  }
  return html("div.cause", drawSource(cause.at), body);
}

function drawDaughter({ variable, words }) {
  return html("span.daughter", variable && html("b", variable), html("bdi.words", words));
}

function drawMiss(miss, index, chart) {
  const summary = html(
    "summary",
    html("span.category", miss.rule || miss.at.owner),
    miss.daughters.map(drawDaughter),
    miss.completes && html("span.note", "would complete the sentence"),
  );
  const details = html("details.miss", summary, drawSource(miss.at), miss.failures.map(drawCause));
  details.open = index === 0;
  for (const type of ["mouseenter", "focusin"]) {
    details.addEventListener(type, () => lightPhrases(chart, miss.daughters));
  }
  for (const type of ["mouseleave", "focusout"]) {
    details.addEventListener(type, () => lightPhrases(chart, []));
  }
  return details;
}

const card = (title, ...content) => html("section.card", html("h3", title), content);

function drawExplanation(explanation, tokens) {
  const { misses, cover, notes, words = [] } = explanation;
  const chart = drawChart({ tokens, ...explanation });
  const legend = `Filled in: the fewest phrases that cover the sentence (${cover.length}).`;
  return [
    words.length > 0 && card("Spelling", words.map((reason) => html("p", reason))),
    explanation.phrases.length > 0 &&
      card("Chart", html("div.scroller", chart), html("p.note", legend)),
    misses.length + notes.length > 0 &&
      card(
        misses.length > 0 ? "Nearest misses" : "Why",
        misses.map((miss, index) => drawMiss(miss, index, chart)),
        notes.map((note) => html("p.note", note)),
      ),
  ];
}

function drawUnknown({ word, suggestions }) {
  const close = separated(suggestions.map((one) => html("bdi.words", one)), () => ", ");
  const advice = close.length > 0 && html("span.note", "  did you mean ", close, "?");
  return html("p", html("bdi.words.unknown", word), advice);
}

function drawRemoval({ name, count, ...source }) {
  const last = count === "1" ? "the last parse" : `the last ${counted(count, "parse")}`;
  const which = name ? ["The constraint ", html("code", name)] : "This constraint";
  return card("No parse is left", html("p", which, ` removed ${last}.`), drawSource(source));
}

export function drawFailure(result) {
  const { unknown_words: unknown, guessed_words: guessed, explanation, limit } = result;
  const guesses =
    guessed && card(counted(guessed.length, "guessed word"), guessed.map(drawUnknown));
  const cards = [
    unknown.length > 0 && card(counted(unknown.length, "unknown word"), unknown.map(drawUnknown)),
    limit && card("A limit was reached", html("p", limit)),
    result.removed_by && drawRemoval(result.removed_by),
    explanation && drawExplanation(explanation, result.tokens),
  ];
  if (cards.flat().some(Boolean)) {
    return [guesses, cards];
  }
  const verdict = result.status === "parsed"
    ? card("No trees", html("p", "None was asked for; use --max-trees N."))
    : card("No parse", html("p", "The grammar has every word, but no tree for them all."));
  return [guesses, verdict];
}
