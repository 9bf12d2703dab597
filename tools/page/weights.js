// The weights of a forest's links, and the probabilities that follow from them.
//
// A link has a `score`, the logarithm of its weight. One of the top also has a `tier`: parses that
// the constraints prefer have lower ones.

/** The forest's nodes, with a score and a tier on each link. */
export function weighedNodes({ nodes, scores, tiers }) {
  let next = 0;
  for (const links of nodes) {
    links.forEach((link, place) => {
      const tier = links === nodes.at(-1) ? tiers?.[place] : 0;
      Object.assign(link, { score: scores?.[next++] ?? 0, tier: tier ?? 0 });
    });
  }
  return nodes;
}

const logOf = (link, inside) => link.score + (inside[link[0]] ?? 0) + (inside[link[1]] ?? 0);

/** The logarithm of the `total` weight, and the `shares` of so many `choices` in it. */
export function weigh(nodes, choices) {
  const inside = [];
  for (const links of nodes) {
    const logs = links.map((link) => logOf(link, inside));
    const most = logs.reduce((high, log) => Math.max(high, log), -Infinity);
    inside.push(most + Math.log(logs.reduce((sum, log) => sum + Math.exp(log - most), 0)));
  }
  const [uses, shares] = [new Float64Array(nodes.length), new Float64Array(choices)];
  uses[nodes.length - 1] = 1;
  for (let node = nodes.length - 1; node >= 0; node--) {
    for (const link of uses[node] > 0 ? nodes[node] : []) {
      const share = uses[node] * Math.exp(logOf(link, inside) - inside[node]);
      link.forEach((item, place) => item >= 0 && ((place < 2 ? uses : shares)[item] += share));
    }
  }
  return { total: inside.at(-1), shares };
}

export function percentage(share) {
  if (share < 0.001 || share > 0.999) {
    return share < 0.001 ? "<0.1%" : ">99.9%";
  }
  return `${(100 * share).toFixed(1)}%`;
}
