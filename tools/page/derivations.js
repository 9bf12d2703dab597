// Lists a forest's trees as they are asked for, in the order of runtime/forest/derivations.hpp.
// So the first of them are the trees that the page has with their features.
//
// A derivation has its `link`, the `score` and `size` of its tree, and its parts `left` and
// `right`: each a derivation, or a leaf's negative number. It is the `rank`-th of its node.
import { joinTokens } from "./elements.js";

const isLeaf = (part) => typeof part === "number";

function derive(link, left, right) {
  const size = (isLeaf(left) ? 1 : left.size) + (isLeaf(right) ? 0 : right.size);
  const score = link.score + (left.score ?? 0) + (right.score ?? 0);
  return { link, left, right, score, size, rank: 0 };
}

export function compareDerivations(first, second) {
  return first.link.tier - second.link.tier || second.score - first.score || byParts(first, second);
}

/** By size, and then part by part. Leaves come first, with their numbers running downwards. */
function byParts(first, second) {
  for (const waiting = [second, first]; waiting.length > 0; ) {
    const [a, b] = [waiting.pop(), waiting.pop()];
    if (a === b) {
      continue;
    }
    if (isLeaf(a) || isLeaf(b)) {
      return isLeaf(b) - isLeaf(a) || b - a;
    }
    if (a.size !== b.size) {
      return a.size - b.size;
    }
    waiting.push(b.right, a.right, b.left, a.left);
  }
  return 0;
}

const earlier = (a, b) => (compareDerivations(b, a) < 0 ? b : a);

export class Derivations {
  constructor(nodes) {
    Object.assign(this, { nodes, found: [], candidates: [] });
    for (const links of nodes) {
      this.found.push(links.length > 0 ? [this.firstOfEach(links).reduce(earlier)] : []);
    }
  }

  firstOfEach(links) {
    const first = (part) => (part < 0 ? part : this.found[part][0]);
    return links.map((link) => derive(link, first(link[0]), first(link[1])));
  }

  /** There must be more than `rank` trees. */
  at(rank) {
    const top = this.nodes.length - 1;
    while (this.found[top].length <= rank) {
      this.findNext(top);
    }
    return this.found[top][rank];
  }

  /** The derivation after one of its parts: null if there is none, undefined if not yet known. */
  after(derivation, side) {
    const part = side === 0 ? derivation.left : derivation.right;
    // The left part moves on only while the right is at its first, so each pair is reached once.
    const stays = isLeaf(part) || (side === 0 && derivation.right.rank > 0);
    return stays ? null : this.found[derivation.link[side]][part.rank + 1];
  }

  findNext(top) {
    for (const path = [top]; path.length > 0; ) {
      const last = this.found[path.at(-1)].at(-1);
      const unknown = [0, 1].find((side) => this.after(last, side) === undefined);
      if (unknown === undefined) {
        this.chooseNext(path.pop(), last);
      } else {
        path.push(last.link[unknown]);
      }
    }
  }

  /** A null ends the node's list. */
  chooseNext(node, last) {
    const { link } = last;
    this.candidates[node] ??= new Set(this.firstOfEach(this.nodes[node].filter((l) => l !== link)));
    const candidates = this.candidates[node];
    const [left, right] = [0, 1].map((side) => this.after(last, side));
    if (left) {
      candidates.add(derive(link, left, last.right));
    }
    if (right) {
      candidates.add(derive(link, last.left, right));
    }
    const next = candidates.size > 0 ? [...candidates].reduce(earlier) : null;
    candidates.delete(next);
    this.found[node].push(next && Object.assign(next, { rank: last.rank + 1 }));
  }
}

/** A tree's `nodes` in preorder, with what their sources say alone, and the choices `made`. */
export function unpack(top, sources, tokens) {
  const [nodes, made] = [[], new Set(top.link.slice(2))];
  let end = 0;
  for (const waiting = [{ part: top.right, mother: null }]; waiting.length > 0; ) {
    const { mother, part: whole } = waiting.pop();
    const node = { start: end };
    let part = whole;
    for (; !isLeaf(part); part = part.left) {
      part.link.slice(2).forEach((choice) => made.add(choice));
      if (isLeaf(part.right)) {
        end += -1 - part.right;
      } else {
        waiting.push({ part: part.right, mother: node });
      }
    }
    const source = sources[-1 - part];
    Object.assign(node, source, { end, isPartial: true }, "rule" in source && { children: [] });
    if (mother?.lexical && !node.lexical) {
      node.form = joinTokens(tokens.slice(node.start, end));
    }
    mother?.children.push(node);
    nodes.push(node);
  }
  for (const node of [...nodes].reverse()) {
    node.end = node.children?.at(-1)?.end ?? node.end;
  }
  return { nodes, made };
}
