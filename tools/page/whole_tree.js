// The choice of one whole tree, for parses that differ only in their empty phrases or in the order
// of their rules. It is `derivation(...)` in a file; runtime/forest/choices/rule_facts.cpp does for
// the parser what this does for the page.

const OTHER = 0;
const WORD = 1;

/** `nodes` are in preorder. Each of the choice's `steps` is a rule, or null, and its daughters. */
export function choiceOfTree(nodes) {
  const accept = `derivation(${nodes.map((node) => node.constant ?? "_").join(", ")})`;
  const steps = nodes.map(({ rule, children }) => [rule ?? null, children?.length ?? 0]);
  return { kind: "tree", steps, accept, reject: `not ${accept}` };
}

/** Numbers the tree's phrases and their beginnings. The `goal` is its root's number. */
function statesOf(steps) {
  const states = new Map();
  const add = (key) => states.get(key) ?? states.set(key, WORD + 1 + states.size).get(key);
  const finished = [];
  for (const [rule, daughters] of [...steps].reverse()) {
    let state = rule === null ? WORD : add(`rule ${rule}`);
    for (let i = 0; i < daughters; i++) {
      state = add(`${state} ${finished.pop()}`);
    }
    finished.push(state);
  }
  return { states, goal: finished[0] };
}

/** The same parses, in nodes that are split so that those with these `steps` make `choice`. */
export function withTreeChoice(nodes, sources, steps, choice) {
  const { states, goal } = statesOf(steps);
  const find = (key) => states.get(key) ?? OTHER;
  const startOf = ({ rule }) => (rule === undefined ? WORD : find(`rule ${rule}`));
  const [split, variants] = [[], []];
  for (const links of nodes) {
    const isTop = variants.length === nodes.length - 1;
    const own = new Map();
    for (const old of links) {
      const [left, right, ...made] = old;
      for (const [before, first] of variants[left] ?? [[startOf(sources[-1 - left]), left]]) {
        for (const [next, second] of variants[right] ?? [[OTHER, right]]) {
          const after = right < 0 ? before : find(`${before} ${next}`);
          const state = isTop ? OTHER : after;
          const link = [first, second, ...made, ...(isTop && next === goal ? [choice] : [])];
          Object.assign(link, { score: old.score, tier: old.tier });
          own.set(state, own.get(state) ?? []).get(state).push(link);
        }
      }
    }
    variants.push([...own].map(([state, some]) => [state, split.push(some) - 1]));
  }
  return split;
}
