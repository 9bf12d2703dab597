// One choice in words: a word's entry, its governor, a labelled span, a rule or a whole tree.
import { html, joinTokens } from "./elements.js";

/** A longer span is shown by its ends, as long as these in characters. */
const SPAN_END = 22;
const FEATURES_SHOWN = 4;

export const wordAt = (word, position) => [html("bdi.words", word), html("sub", `${position}`)];

function spanWords(tokens) {
  const fitting = (some) => {
    let length = 0;
    const cut = some.findIndex((token) => (length += token.length + 1) > SPAN_END);
    return cut < 0 ? some.length : Math.max(cut, 1);
  };
  const [first, last] = [fitting(tokens), fitting([...tokens].reverse())];
  return first + last >= tokens.length
    ? joinTokens(tokens)
    : `${joinTokens(tokens.slice(0, first))} … ${joinTokens(tokens.slice(-last))}`;
}

function describeEntry({ label, word, position, entry, features, stem, rules }) {
  const all = Object.entries(features ?? {}).map(([path, value]) => `${path}: ${value}`);
  const shown = all.length > FEATURES_SHOWN ? [...all.slice(0, FEATURES_SHOWN), "…"] : all;
  const detail = html("span.note", shown.join(", "));
  detail.title = all.join("\n");
  const listed = entry === 0 ? "written in a rule" : `entry ${entry}`;
  const origin = rules ? [stem, ...rules].join(" + ") : listed;
  return [
    label && html("span.category", label),
    [" ", wordAt(word, position), " ", html("span.note", origin, all.length > 0 && " · "), detail],
  ];
}

function describeGovernor({ governor, governor_word: word, relation }) {
  return governor === 0
    ? html("span.relation", "root")
    : [html("span.relation", relation), html("span.note", " of "), wordAt(word, governor)];
}

function describeSpan({ label, position, last }, tokens) {
  const place = last > position ? `${position}–${last}` : `${position}`;
  const words = spanWords(tokens.slice(position - 1, last)) || "∅";
  return [html("span.category", label), " ", wordAt(words, place)];
}

function describeRule(choice, tokens) {
  return [describeSpan(choice, tokens), html("span.note", " by "), html("code", choice.rule)];
}

/** Once it is decided, it is known by its rules. */
function describeTree({ steps }) {
  const rules = steps?.map(([rule]) => rule ?? "_").join(" ");
  return steps ? ["the tree ", html("code", rules)] : "the tree shown";
}

const DESCRIBERS = {
  entry: describeEntry,
  governor: describeGovernor,
  span: describeSpan,
  rule: describeRule,
  tree: describeTree,
};

/** As it stands under its word's heading. */
export const describeOption = (choice, tokens) => DESCRIBERS[choice.kind](choice, tokens);

/** As it stands alone. */
export function describeChoice(choice, tokens) {
  const subject = choice.kind === "governor" && [wordAt(choice.word, choice.position), " "];
  return [subject, describeOption(choice, tokens)];
}
