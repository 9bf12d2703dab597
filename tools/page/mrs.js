// Reads the SimpleMRS that runtime/output/mrs/simple_mrs.cpp writes.

const MRS_TOKEN = /"(?:[^"\\]|\\.)*"|[[\]<>]|[^ "[\]<>]+/gs;

const isQuoted = (token) => token.startsWith('"');
const unquoted = (token) => (isQuoted(token) ? token.slice(1, -1).replace(/\\(.)/gs, "$1") : token);

class MrsReader {
  properties = new Map();

  constructor(text) {
    this.tokens = (text.match(MRS_TOKEN) ?? []).reverse();
  }

  takes(sign) {
    return this.tokens.at(-1) === sign && !!this.tokens.pop();
  }

  word() {
    const token = this.tokens.pop() ?? "]";
    if (/^[[\]<>]$/.test(token)) {
      throw new SyntaxError(`${token} in place of a word`);
    }
    return token;
  }

  until(sign, read) {
    const all = [];
    while (!this.takes(sign)) {
      all.push(read());
    }
    return all;
  }

  name() {
    return this.word().replace(/:$/, "");
  }

  /** A `variable`, or a `constant`. */
  value() {
    const token = this.word();
    if (isQuoted(token)) {
      return { constant: unquoted(token) };
    }
    if (this.takes("[")) {
      this.word();
      this.properties.set(token, this.until("]", () => [this.name(), this.word()]));
    }
    return { variable: token };
  }

  role() {
    return [this.name(), this.value()];
  }

  relation() {
    this.takes("[");
    const predicate = unquoted(this.word());
    const [span] = this.takes("<") ? this.until(">", () => this.word()) : [];
    const [, label] = this.role();
    const roles = this.until("]", () => this.role());
    return { predicate, span: span === "-1:-1" ? undefined : span, label, roles };
  }

  constraint() {
    return { left: this.value(), name: this.word(), right: this.value() };
  }

  list(name, read) {
    return this.takes(`${name}:`) && this.takes("<") ? this.until(">", read) : [];
  }

  whole() {
    this.takes("[");
    const hook = [];
    while (this.tokens.at(-1) !== "RELS:") {
      hook.push(this.role());
    }
    const relations = this.list("RELS", () => this.relation());
    const [hcons, icons] = ["HCONS", "ICONS"].map((one) => this.list(one, () => this.constraint()));
    return { hook, relations, hcons, icons, properties: this.properties };
  }
}

/** Null if it is not well formed, as when a relation has no name. */
export function readMrs(text) {
  try {
    return new MrsReader(text).whole();
  } catch (error) {
    if (error instanceof SyntaxError) {
      return null;
    }
    throw error;
  }
}
