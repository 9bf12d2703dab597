// The reader's decisions as a file for `--constraints`.
import { counted, html } from "./elements.js";

const FILE_NAME = "decisions.constraints";

/** A heading goes by tokens, so it needs `exactly` if another of the `results` has the same. */
function fileHeading({ sentence, tokens, forest }, results) {
  const isTwin = (other) => other.sentence !== sentence && `${other.tokens}` === `${tokens}`;
  return results.some(isTwin) ? `${forest.heading} exactly` : forest.heading;
}

/** `decided` are the `result` and the `parses` of each sentence that has decisions. */
export function constraintsOf(decided, results) {
  const sections = decided.map(({ result, parses: { decisions, count } }) => [
    fileHeading(result, results),
    ...decisions.map(({ choice, accepted }) => (accepted ? choice.accept : choice.reject)),
    `# ${counted(count, "parse")} left\n`,
  ]);
  return sections.map((lines) => lines.join("\n")).join("\n");
}

export function download(text) {
  const file = new Blob([text], { type: "application/octet-stream" });
  const link = Object.assign(html("a"), { href: URL.createObjectURL(file), download: FILE_NAME });
  link.click();
  URL.revokeObjectURL(link.href);
}
