// The reader's decisions as a file for `--constraints`. The parser has written each of its lines.
import { counted, html } from "./elements.js";

const FILE_NAME = "decisions.constraints";

function sectionOf({ forest, decisions, count }) {
  const lines = decisions.map(
    ({ choice, accepted }) => forest.choices[choice][accepted ? "accept" : "reject"],
  );
  return [forest.heading, ...lines, `# ${counted(count, "parse")} left`, ""].join("\n");
}

/** `decided` are the parses of each sentence that has decisions. */
export function saveDecisions(decided) {
  const file = new Blob([decided.map(sectionOf).join("\n")], { type: "application/octet-stream" });
  const link = Object.assign(html("a"), { href: URL.createObjectURL(file), download: FILE_NAME });
  link.click();
  URL.revokeObjectURL(link.href);
}
