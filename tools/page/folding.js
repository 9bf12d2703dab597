// Decides what is folded in a large structure, and remembers what the reader has opened or closed.
import { isChain } from "./chains.js";

/** A value with no more features than this, at all depths together, is drawn whole. */
const MOST_UNFOLDED = 100;
/** So SYNSEM.LOCAL.CAT is open, and what it holds is folded. */
const DEEPEST_OPEN = 3;
/** A structure of so few atoms is not worth a fold. */
const MOST_PLAIN = 4;
const FOLDED_FEATURES = new Set(["RELS", "HCONS", "ICONS"]);

/** Whether each path is open. It holds for every node, parse and sentence. */
const chosenFolds = new Map();

const isCompound = (value) => value !== null && typeof value === "object";

/** Counts the features under `root`, and adds its tagged values to `tagged`. */
function survey(root, tagged) {
  let size = 0;
  for (const waiting = [root]; waiting.length > 0; ) {
    const value = waiting.pop();
    if (isCompound(value)) {
      if (value.tag !== undefined) {
        tagged.set(value.tag, value.value ?? null);
      }
      const parts = Object.values(value.features ?? value);
      size += value.features ? parts.length : 0;
      parts.forEach((part) => waiting.push(part));
    }
  }
  return size;
}

/** Where a value stands in its figure. `tagged` is null in a figure that is drawn whole. */
export class Spot {
  constructor(tagged, path, isRepeat = false) {
    Object.assign(this, { tagged, path, isRepeat });
  }

  static ofRoot(value, constraints) {
    const tagged = new Map();
    survey(constraints, tagged);
    return new Spot(survey(value, tagged) > MOST_UNFOLDED ? tagged : null, []);
  }

  /** A step is a feature, or a number for anything else. */
  below(step) {
    return this.tagged ? new Spot(this.tagged, [...this.path, step]) : this;
  }

  /** The same spot, for a shared value that first occurs elsewhere. */
  repeated() {
    return new Spot(this.tagged, this.path, true);
  }

  /** What to draw after a tag, or null. A first occurrence may be hidden, so each has the value. */
  contentOf({ ref, value = null }) {
    return this.tagged?.get(ref) ?? value;
  }

  get isSetAside() {
    return this.isRepeat || FOLDED_FEATURES.has(this.path.at(-1));
  }

  /** A list or a choice mostly leaves the folding to its items. */
  folds(value) {
    if (!this.tagged || this.path.length === 0 || !isCompound(value) || "expression" in value) {
      return false;
    }
    const parts = Object.values(value.features ?? value);
    if (this.isSetAside) {
      return parts.length > 0;
    }
    const isAtom = (part) => !isCompound(part?.tag ?? part?.ref ? this.contentOf(part) : part);
    const isPlain = parts.length <= MOST_PLAIN && parts.every(isAtom);
    return "features" in value && !isChain(value) && !isPlain;
  }

  get isOpen() {
    const atFirst = !this.isSetAside && this.path.length <= DEEPEST_OPEN;
    return chosenFolds.get(JSON.stringify(this.path)) ?? atFirst;
  }

  set isOpen(isOpen) {
    chosenFolds.set(JSON.stringify(this.path), isOpen);
  }
}
