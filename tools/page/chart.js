// The chart of a sentence that failed: a bar for each stretch that is a phrase, under the words.
import { html } from "./elements.js";

const spanKey = ({ start, end }) => `${start}-${end}`;

/** One for each stretch, shortest first, with the rules that make each of its labels. */
function barsOf(phrases) {
  const bars = new Map();
  for (const { start, end, label, rule } of phrases.filter((phrase) => phrase.label)) {
    const bar = bars.get(spanKey({ start, end })) ?? { start, end, labels: new Map() };
    bar.labels.set(label, [...(bar.labels.get(label) ?? []), rule || "word"]);
    bars.set(spanKey(bar), bar);
  }
  return [...bars.values()].sort((a, b) => a.end - a.start - b.end + b.start || a.start - b.start);
}

/** Each bar goes in the first row that has room. `rows` marks the tokens that are taken. */
function findRow(rows, { start, end }, length) {
  let row = rows.findIndex((taken) => !taken.subarray(start, end).includes(1));
  if (row < 0) {
    row = rows.push(new Uint8Array(length)) - 1;
  }
  rows[row].fill(1, start, end);
  return row;
}

function atSpan(cell, span, row) {
  cell.style.gridArea = `${row + 1} / ${span.start + 1} / auto / ${span.end + 1}`;
  cell.dataset.span = spanKey(span);
  return cell;
}

export function drawChart({ tokens, phrases, cover }) {
  const covering = new Set(cover.map(spanKey));
  const rows = [];
  const coverFirst = (a, b) => covering.has(spanKey(b)) - covering.has(spanKey(a));
  const bars = barsOf(phrases).sort(coverFirst).map((bar) => {
    const cell = html("span.bar", [...bar.labels.keys()].join(" · "));
    cell.classList.toggle("cover", covering.has(spanKey(bar)));
    cell.title = [...bar.labels].map(([label, by]) => `${label}: ${by.join(", ")}`).join("\n");
    return atSpan(cell, bar, 1 + findRow(rows, bar, tokens.length));
  });
  const words = tokens.map((token, start) =>
    atSpan(html("bdi.token", token), { start, end: start + 1 }, 0),
  );
  return html("div.chart", words, bars);
}

/** Lights the bars of these phrases, and no others. */
export function lightPhrases(chart, phrases) {
  const wanted = new Set(phrases.map(spanKey));
  for (const bar of chart.querySelectorAll(".bar")) {
    bar.classList.toggle("lit", wanted.has(bar.dataset.span));
  }
}
