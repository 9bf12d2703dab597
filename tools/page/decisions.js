// The decisions on all the sentences. The browser keeps them for as long as the tab is open, so
// they outlast a reload, or a visit to another page.
import { parsesOf } from "./parses.js";
import { constraintsOf, download } from "./saving.js";

const STORAGE_KEY = `ffddm ${location.pathname}`;

/** The page may have been written anew, and decisions belong to one forest. */
function fingerprintOf(forest) {
  const text = JSON.stringify(forest);
  let hash = 0;
  for (let i = 0; i < text.length; i++) {
    hash = Math.imul(hash ^ text.charCodeAt(i), 16777619);
  }
  return `${text.length} ${hash}`;
}

/** A browser may refuse its storage. The question on leaving the page is then the only guard. */
function inStorage(act) {
  try {
    return act(sessionStorage);
  } catch {
    return null;
  }
}

export class Decisions {
  constructor(results) {
    // A constraints file cannot tell equal sentences apart, so they share one of these.
    const shared = new Map();
    this.sentences = results.map((result, index) => {
      const key = result.forest?.heading ?? index;
      return shared.get(key) ?? shared.set(key, { result }).get(key);
    });
    const kept = inStorage((storage) => JSON.parse(storage.getItem(STORAGE_KEY)));
    Object.assign(this, { results, saved: kept?.saved });
    for (const { heading, fingerprint, decisions } of kept?.decided ?? []) {
      const sentence = shared.get(heading);
      if (sentence && fingerprintOf(sentence.result.forest) === fingerprint) {
        sentence.parses = parsesOf(sentence.result, decisions);
      }
    }
  }

  parsesAt(index) {
    return (this.sentences[index].parses ??= parsesOf(this.sentences[index].result));
  }

  countAt(index) {
    return (this.sentences[index].parses ?? this.results[index]).count;
  }

  get decided() {
    return [...new Set(this.sentences)].filter(({ parses }) => parses?.decisions.length > 0);
  }

  get areUnsaved() {
    return this.decided.length > 0 && constraintsOf(this.decided, this.results) !== this.saved;
  }

  keep() {
    const decided = this.decided.map((sentence) => ({
      heading: sentence.result.forest.heading,
      fingerprint: (sentence.fingerprint ??= fingerprintOf(sentence.result.forest)),
      decisions: sentence.parses.decisions,
    }));
    const text = JSON.stringify({ decided, saved: this.saved });
    inStorage((storage) => storage.setItem(STORAGE_KEY, text));
  }

  save() {
    if (this.decided.length > 0) {
      this.saved = constraintsOf(this.decided, this.results);
      download(this.saved);
      this.keep();
    }
  }
}
