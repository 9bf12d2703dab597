// Reads the lists of TDL, which are chains of structures with just the features FIRST and REST.

const isEnd = (value) => typeof value === "string" && value.includes("null");

export function isChain(value) {
  const names = Object.keys(value?.features ?? {});
  return names.length > 0 && names.every((name) => name === "FIRST" || name === "REST");
}

/** Its `cells` each have an `item`, and a `tag` if the list is shared from there on. The `rest` is
 *  undefined if the list ends. */
export function readChain(chain) {
  const cells = [];
  let rest = chain;
  while (isChain(rest?.value ?? rest)) {
    const { FIRST: item = null, REST: next = null } = (rest.value ?? rest).features;
    cells.push({ item, tag: rest.tag });
    rest = next;
  }
  return { cells, rest: isEnd(rest) ? undefined : rest };
}
