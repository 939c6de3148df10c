import { button, element, field, fields, group, input, list, problemBox, select, text } from "./dom.js";
import { ask, offered, upload } from "./server.js";
import { speciesList, speciesReview } from "./species.js";

/** One table of trees: its file, what its columns mean, and the answers to the reader's questions. */
export class Sheet {
  /** The table's block of a config; nothing until there is a file. */
  block = undefined;
  strata = [];
  hasProblem = false;
  /** Settles when the server has said what it makes of the table. */
  ready = Promise.resolve();
  onchange = () => {};

  #kind;
  /** From the names in the file to the corrected ones, and from the names shown to what has been typed over them. */
  #names = new Map();
  #edits = new Map();
  #shownNames = [];
  #leaveExample = undefined;
  #asked = 0;
  #view = element("div", { tabIndex: -1 });
  #notice = element("div", { "aria-live": "polite" });
  #where = input("as in d >= 10");
  #sheet = input("its name");
  #picker = element("input", { type: "file", accept: ".csv,.tsv,.txt,.xlsx,.xls" });

  /** The kind is "felled" or "standing". */
  constructor(kind, legend, hint) {
    this.#kind = kind;
    const drop = element("div", { className: "drop" }, field("Drop a CSV file or a workbook here, or choose one", this.#picker));
    this.#picker.onchange = () => this.#take(this.#picker.files[0]);
    drop.ondragover = (event) => { event.preventDefault(); drop.classList.add("over"); };
    drop.ondragleave = () => drop.classList.remove("over");
    drop.ondrop = (event) => { event.preventDefault(); drop.classList.remove("over"); this.#take(event.dataTransfer.files[0]); };
    this.#where.onchange = () => this.#change({ where: text(this.#where) });
    this.#sheet.onchange = () => this.#attempt(() => this.#open({ file: this.block.file, sheet: text(this.#sheet) }));
    this.element = group(legend, element("p", { className: "hint" }, hint), drop, this.#notice, this.#view);
  }

  #attempt(work) {
    this.ready = work().catch((problem) => this.#notice.replaceChildren(problemBox(problem)));
    return this.ready;
  }

  #take(file) {
    if (file) {
      this.#attempt(async () => {
        this.#notice.replaceChildren(`Reading ${file.name} …`);
        const uploaded = await upload(file.name, file);
        this.#leaveExample?.();
        this.#leaveExample = undefined;
        await this.#open({ file: uploaded });
        // So that the same file can be chosen again once it has been mended.
        this.#picker.value = "";
      });
    }
  }

  /** Opens an example. When the user's own file replaces it, leave() takes away what else the example filled in. */
  example(name, keys = {}, leave = () => {}) {
    this.#leaveExample = leave;
    return this.#attempt(async () => this.#open({ ...(await ask("examples", { name }, {})), ...keys }));
  }

  removeExample() {
    if (this.#leaveExample) {
      this.#clear();
    }
  }

  /** Whether names have been typed that the block does not have yet. */
  get isEdited() {
    return this.#edits.size > 0;
  }

  /** Waits for the server, and takes over any names that have been typed. */
  async settle() {
    await this.ready;
    if (this.isEdited) {
      await this.#rename();
    }
  }

  #open(block) {
    this.block = block;
    this.#names = new Map();
    this.#edits.clear();
    this.#where.value = block.where ?? "";
    return this.#refresh();
  }

  #change(keys) {
    this.block = { ...this.block, ...keys };
    return this.#attempt(() => this.#refresh());
  }

  /** Takes an answer to one of the reader's questions. */
  async answer({ key, value }) {
    if (key === "column") {
      const [, name, header] = value.match(/^(.*?)=(.*)$/s);
      const [, bare, unit] = header.match(/^(.+):(.+)$/s) ?? [];
      const isUnit = offered.meanings.some((meaning) => meaning.units.includes(unit));
      await this.#assign(name, isUnit ? { column: bare, unit } : { column: header });
    } else {
      this.#where.value = key === "where" ? [text(this.#where), value].filter(Boolean).map((part) => `(${part})`).join(" and ") : this.#where.value;
      await this.#change({ [key]: key === "where" ? this.#where.value : value });
    }
    (this.#view.querySelector(".problem") ?? this.#view).focus();
  }

  /** Gives a column a meaning. Whatever it meant before has no column now. */
  #assign(name, choice, before = "") {
    const rivals = [["d", "girth"], ["per_ha", "per_acre"]].find((pair) => pair.includes(name)) ?? [];
    const columns = Object.fromEntries(Object.entries(this.block.columns ?? {}).filter(([other, own]) =>
      !rivals.includes(other) && (own.column !== choice.column || own.column === "none")));
    if (before && before !== name && !rivals.includes(before)) {
      columns[before] = { column: "none" };
    }
    return this.#change({ columns: name ? { ...columns, [name]: choice } : columns });
  }

  async #refresh() {
    const asked = ++this.#asked;
    const reply = await ask("table", { of: this.#kind }, { trees: this.block });
    if (asked !== this.#asked) {
      return;
    }
    const focused = this.#view.contains(document.activeElement) ? document.activeElement : undefined;
    this.strata = reply.strata;
    this.hasProblem = Boolean(reply.problem);
    this.#shownNames = reply.species.map((match) => match.name);
    this.#sheet.value = this.block.sheet ?? "";
    this.#notice.replaceChildren();
    this.#view.replaceChildren(...[
      reply.problem && problemBox(reply.problem, (choice) => this.answer(choice)),
      reply.headings && this.#table(reply),
      list([...reply.remarks, ...this.#answers()]),
      reply.species.length > 0 && speciesReview(reply.species, this.#edits, () => this.#attempt(() => this.#rename()).then(() => this.#view.focus())),
      fields(field("Only the rows where (optional)", this.#where), /\.xlsx?$/i.test(this.block.file) && field("Sheet (optional)", this.#sheet)),
      element("div", { className: "actions" },
        Object.keys(this.block).length > 1 && button("Forget my choices for this table", () => this.#attempt(() => this.#open({ file: this.block.file }))),
        button("Remove this table", () => { this.#clear(); this.#picker.focus(); })),
    ].filter(Boolean));
    const label = focused?.getAttribute("aria-label");
    (label ? [...this.#view.querySelectorAll("select")].find((each) => each.getAttribute("aria-label") === label) : focused)?.focus();
    this.onchange();
  }

  #answers() {
    return ["visit", "decimal"].filter((key) => this.block[key]).map((key) => `Chosen ${key}: ${this.block[key]}`);
  }

  #clear() {
    this.#asked++;
    this.#edits.clear();
    this.block = undefined;
    this.strata = [];
    this.hasProblem = false;
    this.#view.replaceChildren();
    this.onchange();
  }

  async #rename() {
    const listed = new Set([...this.#names].flat());
    const unlisted = [...this.#shownNames, ...this.#edits.keys()].filter((name) => !listed.has(name)).map((name) => [name, name]);
    const names = new Map([...this.#names, ...unlisted].map(([code, name]) => [code, this.#edits.get(name) || name]));
    const file = await upload("species-names.csv", speciesList(names));
    this.block = { ...this.block, species_list: file };
    this.#names = names;
    this.#edits.clear();
    await this.#refresh();
  }

  #table({ headings, rows }) {
    return element("div", { className: "scroll", tabIndex: 0, role: "region", "aria-label": `First rows of ${this.block.file}` },
      element("table", {},
        element("tr", {}, ...headings.map((heading) => this.#heading(heading))),
        ...rows.map((row) => element("tr", {}, ...row.map((cell) => element("td", {}, cell))))));
  }

  #heading({ header, name, unit, assumed }) {
    const units = offered.meanings.find((meaning) => meaning.name === name)?.units ?? [];
    const meaning = select([["", "not used"], ...offered.meanings.map((each) => [each.name, each.words])],
      { value: name, disabled: !header, "aria-label": `Meaning of ${header}`, onchange: () => this.#assign(meaning.value, { column: header }, name) });
    const chosen = select([...(assumed || !unit ? [["", unit ? `${unit} (assumed)` : "unit?"]] : []), ...units.map((each) => [each, each])],
      { value: assumed ? "" : unit, "aria-label": `Unit of ${header}`, onchange: () => this.#assign(name, { column: header, unit: chosen.value }) });
    return element("th", { scope: "col" }, header, meaning, units.length > 0 && chosen);
  }
}
