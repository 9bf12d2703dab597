// Narrows a packed forest to the parses that agree with the reader's decisions, and counts them.
//
// A node is a list of links `[left, right, choice...]`. A part is an earlier node, or negative at a
// leaf, and the last node is the top. No parse makes a choice twice. So to reject a choice is to
// drop its links, and the parses that make all the accepted choices are those that make the most.

/** For each node, the links by which it makes as many accepted choices as it can. */
function keptLinks(nodes, worth) {
  const best = [];
  const score = (link) => {
    let sum = (link[0] < 0 ? 0 : best[link[0]]) + (link[1] < 0 ? 0 : best[link[1]]);
    for (let i = 2; i < link.length; i++) {
      sum += worth[link[i]];
    }
    return sum;
  };
  return nodes.map((links) => {
    const most = links.reduce((high, link) => Math.max(high, score(link)), -Infinity);
    best.push(most);
    return most < 0 ? [] : links.filter((link) => score(link) === most);
  });
}

const waysOf = (part, inside) => (part < 0 ? 1n : inside[part]);

/** The number of ways to make each node. */
function countInside(nodes) {
  const inside = [];
  for (const links of nodes) {
    const add = (sum, [left, right]) => sum + waysOf(left, inside) * waysOf(right, inside);
    inside.push(links.reduce(add, 0n));
  }
  return inside;
}

/** A link is in as many parses as there are ways to make it, times ways to go on from its node. */
function countChoices(nodes, inside, choices) {
  const counts = Array(choices).fill(0n);
  const outside = nodes.map((_, node) => (node === nodes.length - 1 ? 1n : 0n));
  for (let node = nodes.length - 1; node >= 0; node--) {
    for (const link of outside[node] > 0n ? nodes[node] : []) {
      const [left, right] = link;
      const aroundRight = outside[node] * waysOf(left, inside);
      if (left >= 0) {
        outside[left] += outside[node] * waysOf(right, inside);
      }
      if (right >= 0) {
        outside[right] += aroundRight;
      }
      for (let i = 2; i < link.length; i++) {
        counts[link[i]] += aroundRight * waysOf(right, inside);
      }
    }
  }
  return counts;
}

/** The `nodes` that are left, their `count` of parses, and the `counts` of so many `choices`.
 *  `verdicts` says of some choices whether they are accepted. Some parse must agree with all. */
export function narrow(all, choices, verdicts) {
  const worth = new Float64Array(choices);
  for (const [choice, accepted] of verdicts) {
    worth[choice] = accepted ? 1 : -Infinity;
  }
  const nodes = keptLinks(all, worth);
  const inside = countInside(nodes);
  return { nodes, count: inside.at(-1), counts: countChoices(nodes, inside, choices) };
}
