import { element, field, fields, group, input, list, number, problemBox, select, text } from "./dom.js";
import { Estimate } from "./estimate.js";
import { ask, offered, upload } from "./server.js";
import { Sheet } from "./sheet.js";

const STANDING = "One row for each tree, with its diameter. Plot, species and some heights make the estimate better.";
const TYPING_PAUSE = 200;

function required(sheet, what) {
  if (!sheet.block) {
    throw { text: `Choose a table of ${what} first.`, control: sheet.element.querySelector("input") };
  }
  return sheet.block;
}

/** Fills controls with an example's values, and returns what empties those that still have them. */
function fill(...pairs) {
  pairs.forEach(([control, value]) => { control.value = value; });
  return () => pairs.filter(([control, value]) => control.value === value).forEach(([control]) => { control.value = ""; });
}

export function felledForm() {
  const felled = new Sheet("felled", "Your felled trees", "One row for each tree, with its diameter and its oven-dry mass above ground. Heights help.");
  const standing = new Sheet("standing", "Standing trees to estimate (optional)", STANDING);
  const estimate = new Estimate(standing);
  const [species, density] = [input("if the table has none"), input("optional")];
  return {
    title: "I have felled some trees",
    about: "Get an equation for them, with its errors. Five trees are enough.",
    command: "calibrate",
    verb: "Calibrate",
    sheets: [felled, standing],
    estimate,
    parts: [felled.element, group("The species", fields(field("Latin name", species), field("Wood density (kg/m³)", density))), standing.element, estimate.element],
    config: () => ({ trees: required(felled, "felled trees"), species: text(species), density: number(density), predict: estimate.block() }),
    example() {
      const empty = fill([species, "Sorbus torminalis"], [density, ""]);
      const leave = () => { empty(); standing.removeExample(); };
      return Promise.all([felled.example("simulated-felled.csv", {}, leave), standing.example("simulated-standing.csv")]);
    },
  };
}

/** Shows how an equation is read, soon after each change. */
function equationReading(view, config) {
  let timer;
  let asked = 0;
  const show = async () => {
    const own = ++asked;
    let parts = [];
    try {
      const { model, published, species, density } = config();
      if (model.equation) {
        const { reading, svg } = await ask("equation", {}, { model, published: { range: published.range }, species, density });
        parts = [list(reading), svg && element("img", { alt: "Your equation beside the world prior", src: `data:image/svg+xml,${encodeURIComponent(svg)}` })];
      }
    } catch (problem) {
      parts = [element("p", { className: "problem" }, problem.text)];
    }
    if (own === asked) {
      view.replaceChildren(...parts.filter(Boolean));
    }
  };
  return () => {
    clearTimeout(timer);
    timer = setTimeout(show, TYPING_PAUSE);
  };
}

export function equationForm() {
  const standing = new Sheet("standing", "Your trees (optional, if you gave the diameters)", STANDING);
  const estimate = new Estimate(standing);
  const [equation, r2, n, least, most, species, density] = ["ln(AGB) = -1.62 + 2.12 ln(D)", "0.97", "", "", "", "optional", "optional"].map(input);
  const scale = select([["", "As the equation is written"], ["original", "The mass itself"], ["log", "Its natural logarithm"], ["log10", "Its logarithm to base 10"]]);
  const units = Object.entries({ agb: "kg", d: "cm", h: "m", density: "kg/m3" }).map(([name, usual]) => {
    const meaning = offered.meanings.find((each) => each.name === name);
    return { name, words: meaning.words, control: select([["", `${usual} (assumed)`], ...meaning.units.map((unit) => [unit, unit])]) };
  });
  const described = () => {
    const range = [number(least), number(most)];
    const stated = units.filter(({ control }) => control.value).map(({ name, control }) => [name, control.value]);
    return {
      model: { equation: text(equation), scale: text(scale), units: stated.length > 0 ? Object.fromEntries(stated) : undefined },
      published: { r2: number(r2), n: number(n), range: range.includes(undefined) ? undefined : { d: range } },
      species: text(species),
      density: number(density),
    };
  };
  const reading = element("div", { className: "reading", "aria-live": "polite" });
  const published = group("What was published", fields(field("The equation, as it is printed", equation, "wide")), reading, fields(
    field("R²", r2), field("Number of felled trees", n), field("Smallest felled diameter (cm)", least), field("Largest felled diameter (cm)", most),
    field("Latin name", species), field("Wood density (kg/m³)", density), field("R² was computed on", scale)),
  fields(...units.map(({ words, control }) => field(`The equation has ${words} in`, control))));
  published.oninput = equationReading(reading, described);
  return {
    title: "I have a published equation",
    about: "Find the errors that its authors did not print, from R² and the number of trees.",
    command: "recover",
    verb: "Recover the errors",
    sheets: [standing],
    estimate,
    parts: [published, standing.element, estimate.element],
    config() {
      const missing = [equation, r2, n, ...(text(least) || text(most) ? [least, most] : [])].find((control) => !text(control));
      if (missing) {
        throw { text: `Fill in “${missing.labels[0].textContent}”.`, control: missing };
      }
      return { ...described(), trees: standing.block, predict: estimate.block() };
    },
    example() {
      [equation.value, r2.value, n.value, least.value, most.value, species.value] = ["ln(AGB) = -1.62 + 2.12 ln(D)", "0.97", "18", "5", "40", "Guazuma ulmifolia"];
      [scale, density, ...units.map(({ control }) => control)].forEach((control) => { control.value = ""; });
      published.oninput();
      return standing.example("simulated-mexico.csv", { where: "species == 'Guazuma ulmifolia'" });
    },
  };
}

export function inventoryForm() {
  const standing = new Sheet("standing", "Your inventory", STANDING);
  const estimate = new Estimate(standing);
  const own = element("optgroup", { label: "Your models" });
  const model = element("select", {}, element("option", { value: "" }, "Any species, by its name (the world prior)"), own,
    element("optgroup", { label: "The library" }, ...offered.models.filter(({ name }) => name !== "world")
      .map(({ name, description }) => element("option", { value: name }, `${name}: ${description}`))));
  const picker = element("input", { type: "file", accept: ".json" });
  const refusal = element("div");
  /** Offers a model, and returns what chooses it. */
  const offer = (file) => {
    if (![...own.children].some((option) => option.value === file)) {
      own.append(element("option", { value: file }, file));
    }
    return () => { model.value = file; };
  };
  picker.onchange = async () => {
    try {
      refusal.replaceChildren();
      if (picker.files.length > 0) {
        offer(await upload(picker.files[0].name, picker.files[0]))();
      }
    } catch (problem) {
      refusal.replaceChildren(problemBox(problem));
    }
  };
  return {
    title: "I have an inventory",
    about: "Get biomass, carbon and CO₂ per hectare, with intervals and a report for an auditor.",
    command: "predict",
    verb: "Estimate",
    sheets: [standing],
    estimate,
    offer,
    parts: [standing.element, group("The model", fields(field("Model", model, "wide"), field("Or a model.json that you saved", picker, "wide")), refusal), estimate.element],
    config: () => ({ predict: required(standing, "standing trees") && { ...estimate.block(), models: text(model) } }),
    example() {
      estimate.areaUnit.value = "ha";
      const empty = fill([model, ""], [estimate.area, "0.05"], [estimate.carbon, "carbon-default"], [estimate.roots, "tropical-rainforest"]);
      estimate.roots.onchange();
      return standing.example("simulated-inventory.csv", { visit: "2020" }, empty);
    },
  };
}
