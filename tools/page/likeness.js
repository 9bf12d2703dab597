// Finds a structure of one node's matrix in the other nodes. Values are terms, so structures that
// are equal are one value. Tags are local to a node, so a structure is known by what it holds.

export class Likeness {
  numbers = new Map();
  held = new WeakMap();

  /** Whether `node` has a structure equal to `structure`, which is part of `owner`. */
  has(node, structure, owner) {
    return [...this.structuresOf(node).values()].includes(this.structuresOf(owner).get(structure));
  }

  /** Each with its number. Nodes share objects, whose tags may mean something else in each. */
  structuresOf(node) {
    if (!this.held.has(node)) {
      this.held.set(node, new Map());
      this.number(node.value ?? null, new Map(), this.held.get(node));
    }
    return this.held.get(node);
  }

  /** Equal values get one number. `tags` holds the numbers of the tagged values so far. */
  number(value, tags, structures) {
    if (value === null || typeof value !== "object") {
      return this.intern(value);
    }
    const inner = (one) => this.number(one, tags, structures);
    if (value.ref !== undefined || value.tag !== undefined) {
      return tags.get(value.ref) ?? tags.set(value.tag, inner(value.value ?? null)).get(value.tag);
    }
    const parts = Object.entries(value.features ?? value).map(([key, one]) => [key, inner(one)]);
    const number = this.intern([value.type, parts]);
    if (value.features) {
      structures.set(value, number);
    }
    return number;
  }

  intern(content) {
    const key = JSON.stringify(content);
    return this.numbers.get(key) ?? this.numbers.set(key, this.numbers.size).get(key);
  }
}
