// Steps through the sentences and their parses. Each sentence is in the page as JSON, and the
// address ends in the place shown: `#2.3` is sentence 2, parse 3.
import { Decisions } from "./decisions.js";
import {
  byId, clamp, counted, fill, html, isPressed, languageOf, onSingleClick, visible,
} from "./elements.js";
import { drawFailure } from "./failure.js";
import { ParseView } from "./parse_view.js";
import { hasForest } from "./parses.js";
import { readTrees } from "./stored_trees.js";
import { hasCategories } from "./tree.js";

/** These act once however long they are held. The keys that only move go on. */
const UNREPEATED_KEYS = new Set(["y", "x", "u", "s", "c", "r", "d", "Enter"]);

/** The last one is cut short if the program was stopped while it wrote the page. */
function readResults() {
  return [...document.querySelectorAll('script[type="application/json"]')].map((element) => {
    try {
      return JSON.parse(element.textContent);
    } catch {
      const limit = "The page ends in the middle of this sentence.";
      return { sentence: "…", status: "limit", count: "?", trees: [], unknown_words: [], limit };
    }
  });
}

class Page {
  constructor(results) {
    Object.assign(this, { results, sentence: -1, parse: 0, view: null });
    this.decisions = new Decisions(results);
    this.entries = results.map((result, index) => this.listEntry(result, index));
    const parsed = results.filter((result) => result.status === "parsed").length;
    fill(byId("summary"), `${parsed} of ${counted(results.length, "sentence")} parsed`);
    fill(byId("list"), this.entries.map((entry) => html("li", entry)));
    byId("sentences").hidden = results.length < 2;
    byId("save").hidden = byId("save-key").hidden = !results.some(hasForest);
    // Categories take the place of the rules' names, so those start under them.
    const needsRules = ({ trees }) => readTrees(trees.slice(0, 1)).some(hasCategories);
    byId("rules").setAttribute("aria-pressed", results.some(needsRules));
    this.showDecisions();
  }

  get result() {
    return this.results[this.sentence];
  }

  listEntry({ sentence, status }, index) {
    const entry = html("button", html("bdi", sentence), html(`span.count.${status}`));
    Object.assign(entry, { type: "button", tabIndex: -1, lang: languageOf(sentence) });
    entry.addEventListener("click", () => this.goToSentence(index));
    return entry;
  }

  show(sentence, parse) {
    const focused = byId("parse").contains(document.activeElement) && document.activeElement;
    if (clamp(sentence, this.results) !== this.sentence) {
      this.showSentence(clamp(sentence, this.results));
    }
    this.parse = clamp(parse, this.view.parses);
    this.view.show(this.parse);
    if (focused && !focused.isConnected && document.activeElement === document.body) {
      this.view.takeFocus();
    }
    history.replaceState(null, "", `#${this.sentence + 1}.${this.parse + 1}`);
  }

  showSentence(index) {
    this.markEntry(index);
    this.sentence = index;
    const { sentence, trees } = this.result;
    document.title = `${visible(sentence)} · ffddm`;
    for (const id of ["sentence", "parse", "failure"]) {
      byId(id).lang = languageOf(sentence);
    }
    fill(byId("sentence"), sentence);
    fill(byId("failure"), trees.length === 0 && drawFailure(this.result));
    byId("failure").hidden = trees.length > 0;
    byId("parse").hidden = byId("rules").hidden = trees.length === 0;
    const parses = this.decisions.parsesAt(index);
    this.view = new ParseView(this.result, parses, () => this.followDecision());
    scrollTo(0, 0);
  }

  markEntry(index) {
    const [before, entry] = [this.entries[this.sentence], this.entries[index]];
    before?.removeAttribute("aria-current");
    before?.setAttribute("tabindex", -1);
    entry.setAttribute("aria-current", true);
    entry.setAttribute("tabindex", 0);
    entry.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (document.activeElement === before) {
      entry.focus();
    }
  }

  showDecisions() {
    this.entries.forEach((entry, index) => fill(entry.lastChild, this.decisions.countAt(index)));
    byId("save").setAttribute("aria-disabled", this.decisions.decided.length === 0);
    byId("save").classList.toggle("unsaved", this.decisions.areUnsaved);
  }

  followDecision() {
    this.decisions.keep();
    this.showDecisions();
    this.show(this.sentence, 0);
  }

  save() {
    this.decisions.save();
    this.showDecisions();
  }

  stepParse(step) {
    this.show(this.sentence, this.parse + step);
  }

  stepSentence(step) {
    this.goToSentence(clamp(this.sentence + step, this.results));
  }

  goToSentence(index) {
    this.show(index, index === this.sentence ? this.parse : 0);
  }

  followAddress() {
    const [, sentence = 1, parse = 1] = /^#(\d+)(?:\.(\d+))?$/.exec(location.hash) ?? [];
    this.show(sentence - 1, parse - 1);
  }

  /** Whether the key did anything. */
  press(key, target) {
    const inList = byId("list").contains(target);
    const action = new Map([
      ["n", () => this.stepParse(1)],
      ["p", () => this.stepParse(-1)],
      ["j", () => this.stepSentence(1)],
      ["k", () => this.stepSentence(-1)],
      ["s", () => this.save()],
      ["r", () => byId("rules").click()],
      ["d", () => byId("dark").click()],
      ["ArrowDown", inList && (() => this.stepSentence(1))],
      ["ArrowUp", inList && (() => this.stepSentence(-1))],
    ]).get(key);
    if (action) {
      action();
      return true;
    }
    return this.view.press(key, target);
  }
}

function onSwitch(id, act) {
  byId(id).addEventListener("click", () => {
    byId(id).setAttribute("aria-pressed", !isPressed(id));
    act();
  });
}

/** The system's choice, until the reader makes one. */
function startTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const apply = () => document.documentElement.classList.toggle("dark", isPressed("dark"));
  const follow = () => {
    byId("dark").setAttribute("aria-pressed", system.matches);
    apply();
  };
  system.addEventListener("change", follow);
  onSwitch("dark", apply);
  follow();
}

function startPage(page) {
  byId("previous").addEventListener("click", () => page.stepParse(-1));
  byId("next").addEventListener("click", () => page.stepParse(1));
  byId("show-choices").addEventListener("click", () => page.view.showTab(true));
  byId("show-features").addEventListener("click", () => page.view.showTab(false));
  byId("undo").addEventListener("click", () => page.view.undo());
  onSingleClick(byId("save"), () => page.save());
  onSwitch("rules", () => page.stepParse(0));
  addEventListener("hashchange", () => page.followAddress());
  addEventListener("beforeunload", (event) => page.decisions.areUnsaved && event.preventDefault());
  addEventListener("keydown", (event) => {
    // A Japanese input method turns letters into "Process"; the key's place still tells which.
    const key = event.key === "Process" ? event.code.replace("Key", "").toLowerCase() : event.key;
    const isModified = event.ctrlKey || event.metaKey || event.altKey;
    if (isModified || event.target.tagName === "SELECT") {
      return;
    }
    if ((event.repeat && UNREPEATED_KEYS.has(key)) || page.press(key, event.target)) {
      event.preventDefault();
    }
  });
  page.followAddress();
}

startTheme();
const allResults = readResults();
if (allResults.length > 0) {
  startPage(new Page(allResults));
}
