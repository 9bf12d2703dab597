// Places a tree's nodes. Each subtree has a column of its own, as wide as its daughters' together
// or as its own text. Nothing here recurses, since a tree can be deeper than the stack.

/** In preorder, each with its `node` of the JSON, `mother`, `daughters` and `depth`. */
export function placesOf(root) {
  const places = [];
  const waiting = [{ node: root, mother: null, depth: 0 }];
  while (waiting.length > 0) {
    const place = { ...waiting.pop(), daughters: [] };
    places.push(place);
    place.mother?.daughters.push(place);
    for (const node of [...(place.node.children ?? [])].reverse()) {
      waiting.push({ node, mother: place, depth: place.depth + 1 });
    }
  }
  return places;
}

/** Gives each place its `x`, and returns the whole width. */
export function layOut(places, ownWidth) {
  const upwards = [...places].reverse();
  for (const place of upwards) {
    place.own = ownWidth(place.node);
    place.below = place.daughters.reduce((sum, daughter) => sum + daughter.width, 0);
    place.width = Math.max(place.own, place.below);
  }
  places[0].left = 0;
  for (const place of places) {
    let left = place.left + (place.width - place.below) / 2;
    for (const daughter of place.daughters) {
      daughter.left = left;
      left += daughter.width;
    }
  }
  for (const place of upwards) {
    const { daughters, left, width, own } = place;
    const x = daughters.length > 0 ? (daughters[0].x + daughters.at(-1).x) / 2 : left + width / 2;
    place.x = Math.min(Math.max(x, left + own / 2), left + width - own / 2);
  }
  return places[0].width;
}

/** Equal for two nodes that are made by the same rule of the same stretches of the sentence. */
export function signature(node) {
  const cuts = (node.children ?? []).map((daughter) => daughter.end);
  return JSON.stringify([node.label, node.rule, node.word, node.start, node.end, cuts]);
}

/** The signatures that are in every one of the trees. */
export function commonGround(trees) {
  let common = null;
  for (const tree of trees) {
    const all = placesOf(tree).map((place) => signature(place.node));
    common = new Set(common === null ? all : all.filter((one) => common.has(one)));
  }
  return common;
}
