import { element, field, fields, group, input, number, select, text } from "./dom.js";
import { offered } from "./server.js";

/** What to estimate of a table of standing trees. It shows only while there is one. */
export class Estimate {
  area = input("if the table has none");
  areaUnit = select([["ha", "ha"], ["m2", "m²"], ["acre", "acres"]]);
  carbon = select([["", "No carbon"], ["carbon-default", "Any tree: 0.47"], ["carbon-broadleaves", "Temperate broadleaves: 0.48"], ["carbon-conifers", "Temperate conifers: 0.51"]]);
  roots = select([["", "No roots"], ["world", "By each tree's species and size"],
    ...offered.roots.map((name) => [name, name === "cdm" ? "The CDM's default" : `IPCC: ${name.replace("-", " ")}`]), ["own", "My own ratio"]]);
  standard = select([["", "None"], ["vcs", "VCS"], ["vm0047", "VM0047"], ["gold-standard", "Gold Standard"], ["cdm", "CDM"], ["all", "All four"]]);

  #sheet;
  #ratio = input("0.24");
  #ratioError = input("if known");
  #site = select([["", "As is usual for the model"], ["same", "Where the model's trees grew"], ["new", "At another site"]]);
  #level = select([["", "95 %"], ["0.9", "90 %"]]);
  #since = input("a visit, or: previous");
  #dead = select([["", "Leave out"], ["include", "Include"]]);
  #areaIsSure = false;
  #areas = new Map();
  #strata = fields();

  constructor(sheet) {
    this.#sheet = sheet;
    const own = [field("Root ratio", this.#ratio), field("Its standard error", this.#ratioError)];
    const since = field("Change since (optional)", this.#since);
    this.element = group("What to estimate", fields(
      field("Area of each plot", this.area), field("Unit of that area", this.areaUnit), field("Carbon fraction", this.carbon),
      field("Roots", this.roots), ...own, field("Deduction for uncertainty", this.standard), since),
    this.#strata,
    element("details", {}, element("summary", {}, "More choices"),
      fields(field("The trees grow", this.#site), field("Intervals", this.#level), field("Dead trees", this.#dead))));
    this.roots.onchange = () => own.forEach((each) => { each.hidden = this.roots.value !== "own"; });
    sheet.onchange = () => {
      this.element.hidden = !sheet.block;
      since.hidden = !sheet.block?.visit;
      this.#strata.replaceChildren(...sheet.strata.map((name) => {
        this.#areas.set(name, this.#areas.get(name) ?? input("optional"));
        return field(`Hectares of stratum ${name}`, this.#areas.get(name));
      }));
    };
    this.roots.onchange();
    sheet.onchange();
  }

  /** Takes an answer about the plots' area, such as "400m2". */
  answer({ value }) {
    [, this.area.value, this.areaUnit.value] = value.match(/^([\d.]+)(.*)$/);
    this.#areaIsSure = true;
  }

  #rootsKey() {
    if (this.roots.value !== "own") {
      return text(this.roots);
    }
    const [mean, sd] = [number(this.#ratio), number(this.#ratioError)];
    if (mean === undefined) {
      throw { text: "Give your root ratio, such as 0.24.", control: this.#ratio };
    }
    return sd === undefined ? mean : { mean, sd };
  }

  /** Returns a config's predict block, or nothing if there are no standing trees. */
  block() {
    if (!this.#sheet.block) {
      return undefined;
    }
    const area = number(this.area);
    const areas = this.#sheet.strata.map((name) => [name, number(this.#areas.get(name))]).filter(([, hectares]) => hectares !== undefined);
    return {
      trees: { ...this.#sheet.block, dead: text(this.#dead) },
      // Hectares are what the list starts at, so they count as assumed until a question has been answered.
      area: area === undefined || (this.areaUnit.value === "ha" && !this.#areaIsSure) ? area : `${area}${this.areaUnit.value}`,
      stratum_areas: areas.length > 0 ? Object.fromEntries(areas) : undefined,
      carbon_fraction: text(this.carbon),
      roots: this.#rootsKey(),
      standard: text(this.standard),
      since: this.#sheet.block.visit ? text(this.#since) : undefined,
      site: text(this.#site),
      level: this.#level.value ? Number(this.#level.value) : undefined,
    };
  }
}
