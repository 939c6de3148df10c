import { button, element } from "./dom.js";

const LEVELS = {
  species: "its species",
  genus: "its genus",
  family: "its family",
  group: "conifers or broadleaves",
  unknown: "not known",
  unidentified: "not known",
};

/** Lists how each name is matched. What the user types goes into the map of edits, until it is applied. */
export function speciesReview(matches, edits, apply) {
  const edit = (i, name) => {
    boxes[i].value = name;
    edits.set(matches[i].name, name.trim());
  };
  const boxes = matches.map((match, i) => element("input", {
    type: "text", value: edits.get(match.name) ?? match.name, "aria-label": `Latin name for ${match.name}`, oninput: () => edit(i, boxes[i].value),
  }));
  const rows = matches.map((match, i) => element("tr", {},
    element("td", {}, boxes[i]),
    element("td", {}, match.trees.toLocaleString("en")),
    element("td", {}, LEVELS[match.level] ?? match.level),
    element("td", {}, match.suggestion && button(`Take ${match.suggestion}`, () => edit(i, match.suggestion)))));
  const header = ["Name", "Trees", "Felled trees are known of", "Did you mean"].map((words) => element("th", { scope: "col" }, words));
  const doubtful = matches.filter((match) => match.suggestion || LEVELS[match.level] === LEVELS.unknown).length;
  return element("details", { open: edits.size > 0 },
    element("summary", {}, `Review the ${matches.length} species${doubtful ? `: ${doubtful} unknown or perhaps misspelt` : ""}`),
    element("div", { className: "scroll" }, element("table", {}, element("tr", {}, ...header), ...rows)),
    button("Use these names", apply));
}

/** Returns a species list as CSV, from the sheet's names to the corrected ones. */
export function speciesList(names) {
  const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`;
  return new Blob([["code,species", ...[...names].map((pair) => pair.map(quoted).join(","))].join("\n")]);
}
