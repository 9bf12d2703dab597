// The trees that the page has with their features, each a root like those of `--format json`.
// They share all their equal parts, which tools/cli/ffddm-parse/shared_json.hpp has written once.

export function readTrees(trees) {
  const parts = [];
  const resolved = (item) => (typeof item === "number" && item < 0 ? parts[-1 - item] : item);
  return trees.map((tree) => {
    for (const part of tree.slice(0, -1)) {
      const entries = Object.entries(part).map(([key, item]) => [
        key,
        key === "log_weight" ? item : resolved(item),
      ]);
      parts.push(Array.isArray(part) ? part.map(resolved) : Object.fromEntries(entries));
    }
    return resolved(tree.at(-1));
  });
}
