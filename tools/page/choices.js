// The panel of open choices, where the reader accepts and rejects them.
import { button, clamp, counted, fill, grouped, html, visible } from "./elements.js";
import { describeChoice, describeOption, wordAt } from "./options.js";
import { percentage } from "./weights.js";

const ROWS_AT_A_TIME = 200;
/** A count with more digits is cut short in its row, and exact in the row's tooltip. */
const LONGEST_COUNT = 15;
/** These kinds come under one heading each, and a word's options under that word. */
const HEADINGS = {
  span: "phrases",
  rule: "rules",
  tree: "These parses differ only in where their rules stand. Step to the right one.",
};

function drawCount({ count, probability }, total) {
  const short = [`${count[0]}.${count.slice(1, 3)}×10`, html("sup", `${count.length - 1}`)];
  const text = count.length > LONGEST_COUNT ? short : grouped(count).replace("inf", "∞");
  const tally = html("span.tally", text);
  tally.title = counted(grouped(count), "parse");
  if (probability !== undefined) {
    const likelihood = html("span.tally.probability", percentage(probability));
    likelihood.title = "Their share of the weight of the parses that are left";
    likelihood.style.setProperty("--share", `${100 * probability}%`);
    return [tally, likelihood];
  }
  if (total !== "inf") {
    tally.style.setProperty("--share", `${(BigInt(count) * 100n) / BigInt(total)}%`);
  }
  return tally;
}

function groupsOf(choices) {
  const groups = new Map();
  for (const choice of choices) {
    const key = choice.kind in HEADINGS ? choice.kind : `${choice.kind} ${choice.position}`;
    groups.set(key, groups.get(key) ?? []).get(key).push(choice);
  }
  return [...groups.values()];
}

/** In text without spaces, several words may begin at one position. */
function headingOf(group) {
  const [{ kind, position }] = group;
  if (kind in HEADINGS) {
    return html("span.note", HEADINGS[kind]);
  }
  const words = [...new Set(group.map((choice) => choice.word))].join(" / ");
  return [wordAt(words, position), html("span.note", kind === "entry" ? " entry" : " governor")];
}

function concerns({ kind, position, last, governor }, word) {
  return word === 0 || kind === "tree" || [position, last, governor].includes(word);
}

const focusedSide = () => (document.activeElement.matches(".reject") ? ".reject" : ".accept");

export class ChoicePanel {
  /** `onChange` follows each decision. `onPoint` is given the choice pointed at, or nothing. */
  constructor(parses, { tokens, forest }, { onChange, onPoint }) {
    Object.assign(this, { parses, tokens, forest, onChange, onPoint });
    Object.assign(this, { word: 0, most: ROWS_AT_A_TIME, rows: [], made: new Set(), shown: 0 });
    this.decided = html("ul.decisions");
    this.list = Object.assign(html("div.options"), { tabIndex: -1 });
    this.filter = this.drawFilter();
    this.element = html("div", this.drawLimit(), this.decided, this.filter, this.list);
    // The second press of a double click must not take the focus, or open the filter.
    this.element.addEventListener("mousedown", (event) => {
      this.onButton = event.detail < 2 ? !!event.target.closest("button") : this.onButton;
      if (event.detail > 1 && this.onButton) {
        event.preventDefault();
      }
    });
    this.list.addEventListener("mouseleave", () => onPoint());
    this.list.addEventListener("focusout", () => onPoint());
    this.draw();
  }

  drawLimit() {
    const advice = [" Narrow it with ", html("code", "--constraints"), " first."];
    const text = ["Nothing can be decided on this page: ", this.forest.limit?.replace(/\.?$/, ".")];
    return this.forest.limit && html("p.caution", text, advice);
  }

  drawFilter() {
    const words = this.tokens.map((token, index) => html("option", `${index + 1}  ${token}`));
    const select = html("select", html("option", "any word"), words);
    select.addEventListener("change", () => {
      Object.assign(this, { word: select.selectedIndex, most: ROWS_AT_A_TIME });
      this.draw();
    });
    const legend = this.parses.canDecide && html("span.legend", "in the tree shown");
    return html("p.filter.note", html("label", "About ", select), legend);
  }

  draw() {
    const { open, decisions } = this.parses;
    const wanted = open.filter((choice) => concerns(choice, this.word));
    const more = () => this.keepingFocus(() => (this.most += ROWS_AT_A_TIME), this.most);
    this.rows = [];
    this.filter.hidden = open.length === 0;
    fill(this.decided, decisions.map((decision) => this.drawDecision(decision)));
    fill(
      this.list,
      groupsOf(wanted.slice(0, this.most)).map((group) => [
        html("h4", headingOf(group)),
        html("ul", group.map((choice) => this.drawRow(choice))),
      ]),
      wanted.length > this.most && button("more", `${wanted.length - this.most} more…`, more),
      wanted.length === 0 && html("p.note", this.whyEmpty()),
    );
    this.markMade(this.shown, this.made);
  }

  whyEmpty() {
    if (this.parses.open.length > 0) {
      return "No open choice is about this word.";
    }
    return !this.forest.limit && "One parse is left.";
  }

  drawDecision(decision) {
    const withdraw = () => this.change(() => this.parses.withdraw(decision), 0);
    const undo = button("withdraw", "×", withdraw, "Withdraw this decision");
    const what = describeChoice(decision.choice, this.tokens);
    const verdict = html("b", decision.accepted ? "✓ " : "not ");
    return html(decision.accepted ? "li.yes" : "li.no", html("span", verdict, what), undo);
  }

  drawRow(choice) {
    const place = this.rows.length;
    const what = html("span.what", describeOption(choice, this.tokens));
    const name = html("span", describeChoice(choice, this.tokens)).textContent;
    const decide = (yes) => () =>
      this.change(() => this.parses.decide(choice, yes, this.shown), place);
    const buttons = this.parses.canDecide && [
      button("accept", "✓", decide(true), `Accept ${name}`),
      button("reject", "✗", decide(false), `Reject ${name}`),
    ];
    const row = html("li.option", buttons, what, drawCount(choice, this.parses.count));
    what.title = visible(choice.accept);
    for (const type of ["mouseenter", "focusin"]) {
      row.addEventListener(type, () => this.onPoint(choice));
    }
    this.rows.push({ row, choice });
    return row;
  }

  change(act, place = this.focusedRow()) {
    this.keepingFocus(() => {
      act();
      this.onChange();
    }, place);
  }

  /** The rows are drawn anew, so the focus goes to the one that is now at `place`. */
  keepingFocus(act, place) {
    const hadFocus = this.element.contains(document.activeElement);
    const [side, byKeyboard] = [focusedSide(), document.activeElement.matches(":focus-visible")];
    act();
    this.draw();
    if (hadFocus) {
      this.focusRow(place, side, !byKeyboard);
    }
  }

  focusedRow() {
    return this.rows.findIndex(({ row }) => row.contains(document.activeElement));
  }

  /** Without rows the list itself takes the focus, where no key decides anything. */
  focusRow(place, side = ".accept", preventScroll = false) {
    const target = this.rows[clamp(place, this.rows)]?.row.querySelector(side) ?? this.list;
    target.focus({ preventScroll });
  }

  /** Marks the choices that the tree on show makes. `shown` is its index. */
  markMade(shown, made) {
    Object.assign(this, { shown, made });
    this.rows.forEach(({ row, choice }) => row.classList.toggle("made", made.has(choice.index)));
  }

  /** Whether the key did anything to the row that has the focus. */
  press(key) {
    const place = this.focusedRow();
    const side = focusedSide();
    const action = new Map([
      ["ArrowDown", () => this.focusRow(place + 1, side)],
      ["ArrowUp", () => this.focusRow(place - 1, side)],
      ["ArrowLeft", () => this.focusRow(place, ".accept")],
      ["ArrowRight", () => this.focusRow(place, ".reject")],
      ["y", () => this.rows[place].row.querySelector(".accept").click()],
      ["x", () => this.rows[place].row.querySelector(".reject").click()],
    ]).get(key);
    if (place < 0 || !action) {
      return false;
    }
    action();
    return true;
  }
}
