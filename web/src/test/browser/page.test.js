// The page's own jobs, on invented tables.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { address, answer, assertCommandLineAgrees, choose, control, download, look, page, picker, press, takeChoice, program, unfold } from "./harness.js";

const OPEN = "Open a config with its tables, a model, or a download of this page";
const shipped = (name) => fileURLToPath(new URL(`../../../../configs/${name}`, import.meta.url));

function inventory(trees, header = "plot,species,dbh") {
  const names = ["Picea abies", "Fagus sylvatca", "<img src=x onerror=alert(1)>"];
  return [header, ...Array.from({ length: trees }, (_, i) => `${1 + Math.floor(i / 20)},${names[i % 3]},${120 + (i * 37) % 400}`)].join("\n");
}

test("felled trees give a model by keyboard alone, which the next job uses", async () => {
  await page.getByRole("button", { name: "I have an inventory", exact: true }).waitFor();
  await look("start");
  for (const key of ["Tab", "Tab", "Enter"]) {
    await page.keyboard.press(key);
  }
  await control("Meaning of agb_kg").waitFor();
  await page.getByText("60 of 60 rows used").waitFor();
  await look("felled");
  for (let tabs = 0; await page.evaluate(() => document.activeElement.textContent) !== "Calibrate"; tabs++) {
    assert.ok(tabs < 80);
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press("Enter");
  assert.match(await answer(), /12 felled trees of Sorbus torminalis/);
  await look("calibrated");
  if (process.env.SCREENS) {
    await page.pdf({ path: `${process.env.SCREENS}/printed.pdf`, format: "A4", margin: { top: "18mm", bottom: "18mm", left: "16mm", right: "16mm" } });
  }
  await assertCommandLineAgrees("calibrate", "--trees", "simulated-felled.csv", "--species", "Sorbus torminalis", "--predict", "simulated-standing.csv");
  assert.equal(await control("Name of the model").inputValue(), "Sorbus torminalis calibrated (run 1)");
  await control("Name of the model").fill("Elsbeere");
  await page.keyboard.press("Enter");
  await unfold("Save one figure or table");
  assert.match(readFileSync(await download("Save figures/traces.svg"), "utf8"), /<svg/);
  await press("Use this model for an inventory");
  const model = await control("Model").inputValue();
  assert.equal(model, "Elsbeere.json");
  await press("I have felled some trees");
  const saved = await download("Save the model");
  assert.deepEqual([basename(saved), JSON.parse(readFileSync(saved)).provenance.method], [model, "calibrate"]);
  await press("I have an inventory");
  await choose("mine.csv", "plot,d,h\n1,20,18\n1,30,24\n2,25,22\n");
  await press("Estimate");
  assert.match(await answer(), /The 3 trees hold/);
  await assertCommandLineAgrees("predict", "--model", model, "--trees", "mine.csv");
});

test("cores and a stated expansion give a model without a felled tree", async () => {
  await press("I have felled some trees");
  await picker(1).setInputFiles(shipped("data/simulated-cored.csv"));
  await page.getByText("10 of 10 rows used").waitFor();
  await control("Latin name").fill("Sorbus torminalis");
  await control("Whole tree over stem").fill("1.25+-0.1");
  await look("cored");
  await press("Calibrate");
  assert.match(await answer(), /10 cores and 8 stem volumes of Sorbus torminalis/);
  await assertCommandLineAgrees("calibrate", "--measured", "simulated-cored.csv", "--species", "Sorbus torminalis", "--expansion", "1.25+-0.1");
});

test("a pasted equation is shown as read, and a mistake loses nothing", async () => {
  await press("Try a simulated example: I have a published equation");
  await page.getByText("Read as agb = exp(b0 + b1*ln(d))").waitFor();
  await page.getByAltText("Your equation beside the world prior").waitFor();
  await control("R²").fill("97");
  await press("Recover the errors");
  assert.match(await page.getByRole("alert").innerText(), /R²/);
  assert.equal(await control("Number of felled trees").inputValue(), "18");
  await look("equation");
  await control("R²").fill("0,97");
  await press("Recover the errors");
  assert.match(await answer(), /own model error is/);
  await assertCommandLineAgrees("recover", "--equation", "ln(AGB) = -1.62 + 2.12 ln(D)", "--r2", "0.97", "--n", "18", "--range", "d=5:40",
    "--species", "Guazuma ulmifolia", "--trees", "simulated-mexico.csv", "--where", "species == 'Guazuma ulmifolia'", "--level", "0.95");
  await choose("mine.csv", "d\n10\n20\n30\n");
  await page.getByText("3 of 3 rows used").waitFor();
  assert.deepEqual([await control("Latin name").inputValue(), await control("Number of felled trees").inputValue()], ["", ""]);
});

test("an inventory in millimetres raises a question, and its names can be corrected", async () => {
  await press("I have an inventory");
  await choose("<b>plots.csv", inventory(80));
  await page.getByRole("alert").waitFor();
  assert.doesNotMatch(await page.getByRole("alert").innerText(), /--/);
  await look("question");
  await takeChoice("'dbh' is the diameter in mm");
  await page.getByText("Review the 3 species").click();
  assert.equal(await control("Unit of dbh").inputValue(), "mm");
  await press("Take Fagus sylvatica");
  await look("species");
  await page.getByText("is taken as 'Fagus sylvatica'").waitFor();
  await control("Area of each plot").fill("500");
  await control("Carbon fraction").selectOption("carbon-default");
  await control("Deduction for uncertainty").selectOption("cdm");
  await press("Estimate");
  await page.locator(".result").getByRole("button", { name: "Each plot has 500 m²" }).click();
  assert.match(await answer(), /t CO₂e\/ha/);
  assert.equal(await page.locator("main img, main b").count(), 0);
  await look("estimated");
  await assertCommandLineAgrees("predict", "--trees", "_b_plots.csv", "--column", "d=dbh:mm", "--rename", "Fagus sylvatca=Fagus sylvatica",
    "--area", "500m2", "--carbon", "--standard", "cdm");
});

test("the example inventory asks for its visit once the choice is forgotten", async () => {
  await press("Try a simulated example: I have an inventory");
  await press("Forget my choices for this table");
  await press("Take the visit 2020");
  await control("Change since").selectOption("2015");
  await control("Hectares of stratum ridge").fill("1200");
  await control("Hectares of stratum valley").fill("800");
  await look("inventory");
  await press("Estimate");
  assert.match(await answer(), /On all 2,000 ha[^]*Since the earlier visit/);
});

test("what is on the screen is what is estimated", async () => {
  const mass = async () => (await answer()).match(/hold ([\d.,]+)/)[1];
  const sheet = (beech, oak) => ["plot,species,d", "1,Picea abies,20", `2,${beech},30`, `3,${oak},40`].join("\n");
  await press("Try a simulated example: I have an inventory");
  await control("Hectares of stratum ridge").waitFor();
  await choose("clean.csv", sheet("Fagus sylvatica", "Quercus robur"));
  await page.getByText("3 of 3 rows used").waitFor();
  assert.deepEqual([await control("Area of each plot").inputValue(), await control("Roots").inputValue()], ["", ""]);
  await control("Area of each plot").fill("1.000 m2");
  await press("Estimate");
  assert.match(await page.getByRole("alert").last().innerText(), /Write 1000 for thousands/);
  await control("Area of each plot").fill("1000 m2");
  await press("Estimate");
  const right = await mass();

  await choose("names.csv", sheet("Fagus sylvatca", "Eiche"));
  await page.getByText("You have changed something").filter({ visible: true }).waitFor();
  assert.equal(await page.getByRole("link", { name: "Download everything" }).count(), 0);
  assert.equal(await control("Area of each plot").inputValue(), "");
  await control("Area of each plot").fill("0,1");
  await page.getByText("Review the 3 species").click();
  await press("Take Fagus sylvatica");
  await page.getByText("is taken as 'Fagus sylvatica'").waitFor();
  await control("Latin name for Eiche").fill("Quercus robur");
  await press("Estimate");
  assert.equal(await mass(), right);
});

test("200,000 trees can be cancelled, and a new page finds their job", async () => {
  await press("I have an inventory");
  await choose("large.csv", inventory(200_000, "plot,species,Size"));
  await control("Meaning of Size").selectOption("d");
  await takeChoice("'Size' is the diameter in mm");
  await control("Area of each plot").fill("0.05");
  await press("Estimate");
  await page.getByText("Summing plots").waitFor();
  await page.getByText(/Summing plots: \d+ %, about \d+ (s|min) left/).waitFor();
  await look("running");
  await press("Cancel");
  await page.getByText("Cancelled.").waitFor();
  await press("Estimate");
  await page.getByText("Summing plots").waitFor();
  await page.evaluate(() => sessionStorage.clear());
  await page.reload();
  await page.getByRole("button", { name: "Cancel" }).waitFor();
  assert.equal(await control("Area of each plot").inputValue(), "0.05");
  assert.match(await answer(), /from 200,000 trees in 10,000 plots/);
});

test("every option of every job has a control, or says why not", async () => {
  const catalogue = JSON.parse(execFileSync(program, ["options", "--json"], { maxBuffer: 1 << 24 }));
  await unfold("Other jobs, and work that you saved");
  const titles = await page.locator("nav button[aria-expanded]").allInnerTexts();
  assert.equal(titles.length, Object.keys(catalogue).length);
  const found = [];
  for (const title of titles) {
    await press(title);
    found.push(await page.locator("section:visible [data-option]").evaluateAll((all) => all.map((each) => each.dataset.option).sort().join()));
    await page.locator("section:visible details").evaluateAll((all) => all.forEach((each) => { each.open = true; }));
    await look(`all-${title.replaceAll(" ", "-")}`);
  }
  const expected = Object.values(catalogue).map((options) => options.filter((each) => !each.not_on_page).map((each) => each.name).sort().join());
  assert.deepEqual(found.sort(), expected.sort());
});

test("the arrow keys only look through a column's list", async () => {
  await press("I have an inventory");
  await choose("keys.csv", "d,note\n20,1\n30,2\n");
  await control("Meaning of d").focus();
  assert.equal(await page.locator("section:visible th select").first().getAttribute("aria-label"), "Meaning of d");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowDown");
  assert.equal(await page.getByText("in use").filter({ visible: true }).count(), 0);
  await page.keyboard.press("Enter");
  await page.getByText("the plants have only a height").waitFor();
});

test("a config asks for its tables, and its download opens again after a reload", async () => {
  await unfold("Other jobs, and work that you saved");
  await control(OPEN).setInputFiles([shipped("quickstart.json"), shipped("data/simulated-felled.csv")]);
  await control("simulated-standing.csv").waitFor();
  await look("config");
  await control("simulated-standing.csv").setInputFiles(shipped("data/simulated-standing.csv"));
  await page.getByText("60 of 60 rows used").waitFor();
  await press("Calibrate");
  const first = await answer();
  await assertCommandLineAgrees("calibrate", shipped("quickstart.json"));
  const zip = await download("Download everything");
  await page.reload();
  assert.equal(await answer(), first);

  await page.evaluate(() => sessionStorage.clear());
  await page.goto(address);
  await unfold("Other jobs, and work that you saved");
  await control(OPEN).setInputFiles(zip);
  await page.getByText("60 of 60 rows used").waitFor();
  await press("Calibrate");
  assert.equal(await answer(), first);
  await control(OPEN).setInputFiles(await download("Save the model"));
  assert.match(await control("Model").inputValue(), /calibrated/);
});

test("a model is tested, and a felling planned", async () => {
  await unfold("Other jobs, and work that you saved");
  for (const [title, table, verb, said] of [["Test or compare models on weighed trees", "felled", "Test", /RMSPE/], ["Plan a survey, or which trees to fell", "standing", "Plan", /is now known to ±/]]) {
    await press(title);
    await choose("trees.csv", readFileSync(shipped(`data/simulated-${table}.csv`)));
    await page.getByLabel(/^Model( to test)?$/).filter({ visible: true }).selectOption("zell-beech");
    await press(verb);
    assert.match(await answer(), said);
    await look(verb);
  }
});

test("permanent plots give flows, classes, a series, contrasts, draws and a plan", async () => {
  const load = async () => {
    await choose("permanent.csv", readFileSync(shipped("data/simulated-monitoring.csv")));
    await press("Take the visit 3");
    await control("Area of each plot").fill("0.05");
    await unfold("More choices");
    await unfold("A table of plots");
    await picker(1).setInputFiles(shipped("data/simulated-monitoring-plots.csv"));
    await page.getByText("30 of 30 rows used").filter({ visible: true }).first().waitFor();
  };
  await press("I have an inventory");
  await load();
  await control("Change since").selectOption("2");
  await unfold("Monitoring");
  await control("Break down by").fill("d:10,20,40\ngenus");
  for (const label of ["Give the stock at every visit", "Give the differences between strata", "Save the draws of the totals"]) {
    await control(label).check();
  }
  await look("monitoring");
  await press("Estimate");
  assert.match(await answer(), /On all 8,000 ha[^]*t\/ha\/year[^]*growth \+/);
  const results = await assertCommandLineAgrees("predict", "--trees", "permanent.csv", "--plots", "simulated-monitoring-plots.csv", "--area", "0.05",
    "--visit", "3", "--since", "2", "--by", "d:10,20,40", "--by", "genus", "--every-visit", "--contrasts", "--save-draws");
  assert.match(results("series.csv") + results("change-by.csv") + results("contrasts.csv"), /\n1,all,[^]*\ngenus,Inga,[^]*\nforest,fallow,/);
  await unfold("Other jobs, and work that you saved");
  await press("Plan a survey, or which trees to fell");
  await load();
  await control("Target uncertainty").selectOption("10%");
  await press("Plan");
  assert.match(await answer(), /you need \d+ plots \(\d+ in forest/);
});

test("a sheet of equations gives an inventory's total, and models are ranked", async () => {
  const sheet = { name: "equations.csv", mimeType: "text/csv", buffer: readFileSync(shipped("data/simulated-equations.csv")) };
  await press("I have an inventory");
  await choose("stands.csv", readFileSync(shipped("data/simulated-inventory.csv")));
  await press("Take the visit 2020");
  await control("A sheet of equations").setInputFiles(sheet);
  await unfold("More choices");
  await unfold("The model");
  await control("Correction from the log scale").selectOption("as-printed");
  await press("Estimate");
  assert.match(await answer(), /as they are printed/);
  await look("sheet");
  await assertCommandLineAgrees("predict", "--trees", "stands.csv", "--visit", "2020", "--equations", "equations.csv",
    "--back-transformation", "as-printed");
  await page.goto(address);
  await unfold("Other jobs, and work that you saved");
  await press("Test or compare models on weighed trees");
  await choose("felled.csv", readFileSync(shipped("data/simulated-felled.csv")));
  for (const name of ["zell-beech", "zell-pine"]) {
    await control("Model to test").selectOption(name);
    await page.getByRole("button", { name: `Remove ${name}` }).waitFor();
  }
  await press("Test");
  assert.match(await answer(), /zell-beech|world/);
  await look("ranking");
  await assertCommandLineAgrees("validate", "--trees", "felled.csv", "--model", "zell-beech", "--model", "zell-pine");
});

test("a file of the same name gets the last one's choices only when asked", async () => {
  await press("I have an inventory");
  await choose("same.csv", inventory(40));
  await takeChoice("'dbh' is the diameter in mm");
  await control("Area of each plot").fill("0.05");
  await choose("same.csv", inventory(60));
  await page.getByRole("alert").waitFor();
  assert.equal(await control("Area of each plot").inputValue(), "");
  await press("Use my choices for the last file again");
  await page.getByText("60 of 60 rows used").waitFor();
  assert.deepEqual([await control("Unit of dbh").inputValue(), await control("Area of each plot").inputValue()], ["mm", "0.05"]);
});

test("a control does not show its default while a config says otherwise, and a new tab has the earlier runs", async () => {
  await unfold("Other jobs, and work that you saved");
  await press("Run 1: simulated-felled.csv");
  assert.match(await answer(), /12 felled trees/);
  await control(OPEN).setInputFiles([shipped("inventory.json"), shipped("data/simulated-inventory.csv")]);
  await page.getByText("Also from the config that you opened").filter({ visible: true }).waitFor();
  assert.equal(await control("Model").locator("option:checked").innerText(), "As in the config that you opened");
  await look("loaded");
  await control("Model").selectOption("world");
  assert.equal(await page.getByText('"agb":"chave-2014"').count(), 0);
});

test("stands that may be strata lead the report, and become strata with one click", async () => {
  const rows = inventory(80).split("\n").slice(1).map((row, i) => `${i < 40 ? "Ridge" : "Valley"},${row}`);
  await press("I have an inventory");
  await choose("cruise.csv", ["Stand,plot,species,dbh (mm)", ...rows].join("\n"));
  await control("Area of each plot").fill("0.05");
  await press("Estimate");
  assert.match(await answer(), /seems to part the plots into stands/);
  await look("stands");
  await takeChoice("'Stand' is the stratum");
  await control("Hectares of stratum Ridge").waitFor();
});

test("visits with names are ordered by their dates, and a mistyped giant is named", async () => {
  const visit = (name, year, gain) => Array.from({ length: 40 }, (_, i) =>
    `${name},${year}-06-01,${1 + Math.floor(i / 10)},${i},${(i === 3 ? 150 : 12 + i) + gain}`);
  await press("I have an inventory");
  await choose("named.csv", ["visit,date,plot,tree,dbh (cm)", ...visit("Endline", 2020, 2), ...visit("Start", 2015, 0)].join("\n"));
  await takeChoice("Take the visit Endline");
  await control("Change since").selectOption("Start");
  await control("Area of each plot").fill("0.1");
  await press("Estimate");
  assert.match(await answer(), /changed by \+[^]*row 5: this tree of 152 cm/);
  await look("named");
  await assertCommandLineAgrees("predict", "--trees", "named.csv", "--visit", "Endline", "--since", "Start", "--area", "0.1");
});
