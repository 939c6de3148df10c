// Drives the page in headless Chromium. TREEMASS names the program, CHROMIUM the browser, and SCREENS a folder for pictures.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, beforeEach, test } from "node:test";
import { chromium } from "playwright-core";

const program = process.env.TREEMASS;
const folder = mkdtempSync(join(tmpdir(), "page-test-"));
let server, address, browser, page, errors;

before(async () => {
  server = spawn(program, ["serve", "--no-browser"], { stdio: ["ignore", "pipe", "ignore"] });
  address = String(await once(server.stdout, "data")).trim();
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync"],
  });
});

beforeEach(async () => {
  await page?.close();
  page = await browser.newPage({ viewport: { width: 1300, height: 900 } });
  page.setDefaultTimeout(60_000);
  errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("request", (request) => /^(data:|http:\/\/127.0.0.1:)/.test(request.url()) || errors.push(request.url()));
  await page.goto(address);
});

after(async () => {
  await browser.close();
  server.kill();
  await once(server, "exit");
  rmSync(folder, { recursive: true });
});

const press = (name) => page.getByRole("button", { name, exact: true }).click();
const control = (label) => page.getByLabel(label, { exact: true }).filter({ visible: true });
const choose = (name, text) => control("Drop a CSV file or a workbook here, or choose one").first()
  .setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
const answer = () => page.locator("section:visible iframe").contentFrame().locator(".verdict").innerText({ timeout: 600_000 });

/** Checks a screen, wide and narrow: nothing sticks out, and every control has a name. */
async function look(name) {
  for (const width of [420, 1300]) {
    await page.setViewportSize({ width, height: 900 });
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${name} at ${width}`);
    if (process.env.SCREENS) {
      await page.screenshot({ path: join(process.env.SCREENS, `${name}-${width}.png`), fullPage: true });
    }
  }
  assert.deepEqual(await page.evaluate(() => [...document.querySelectorAll("input, select")]
    .filter((each) => each.labels.length === 0 && !each.getAttribute("aria-label")).map((each) => each.outerHTML)), []);
  assert.deepEqual(errors, []);
}

/** Downloads the results, and compares every table and model with what the command line writes from the same files. */
async function assertCommandLineAgrees(...words) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name: "Download everything" }).click()]);
  const cwd = mkdtempSync(join(folder, "run-"));
  execFileSync("unzip", ["-q", await download.path()], { cwd });
  const repeat = readFileSync(join(cwd, "repeat.txt"), "utf8").trim().split(" ").slice(1);
  const files = readdirSync(join(cwd, "results")).filter((name) => name.endsWith(".csv") || name === "model.json");
  assert.ok(files.includes("totals.csv"));
  for (const command of [repeat, [...words, "--out", "results-again"]]) {
    execFileSync(program, [...command, "--no-report"], { cwd, stdio: "pipe" });
    for (const name of files) {
      assert.ok(readFileSync(join(cwd, "results", name)).equals(readFileSync(join(cwd, "results-again", name))), `${name} of ${command}`);
    }
  }
}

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
  await assertCommandLineAgrees("calibrate", "--trees", "simulated-felled.csv", "--species", "Sorbus torminalis", "--predict", "simulated-standing.csv");
  await press("Use this model for an inventory");
  const model = await control("Model").inputValue();
  await choose("mine.csv", "plot,d,h\n1,20,18\n1,30,24\n2,25,22\n");
  await press("Estimate");
  assert.match(await answer(), /The 3 trees hold/);
  await assertCommandLineAgrees("predict", "--model", model, "--trees", "mine.csv");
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
  assert.match(await answer(), /model error of/);
  await assertCommandLineAgrees("recover", "--equation", "ln(AGB) = -1.62 + 2.12 ln(D)", "--r2", "0.97", "--n", "18", "--range", "d=5:40",
    "--species", "Guazuma ulmifolia", "--trees", "simulated-mexico.csv", "--where", "species == 'Guazuma ulmifolia'", "--level", "0.95");
});

test("an inventory in millimetres raises a question, and its names can be corrected", async () => {
  await press("I have an inventory");
  await choose("<b>plots.csv", inventory(80));
  await page.getByRole("alert").waitFor();
  assert.doesNotMatch(await page.getByRole("alert").innerText(), /--/);
  await look("question");
  await press("'dbh' is the diameter in mm");
  await page.getByText("Review the 3 species").click();
  assert.equal(await control("Unit of dbh").inputValue(), "mm");
  await press("Take Fagus sylvatica");
  await look("species");
  await press("Use these names");
  await page.getByText("species-names.csv").waitFor();
  await control("Area of each plot").fill("500");
  await control("Carbon fraction").selectOption("carbon-default");
  await control("Deduction for uncertainty").selectOption("cdm");
  await press("Estimate");
  await press("Each plot has 500 m²");
  assert.match(await answer(), /t CO₂e\/ha/);
  assert.equal(await page.locator("main img, main b").count(), 0);
  await look("estimated");
  await assertCommandLineAgrees("predict", "--trees", "_b_plots.csv", "--column", "d=dbh:mm", "--species-list", "species-names.csv",
    "--area", "500m2", "--carbon", "--standard", "cdm");
});

test("the example inventory asks for its visit once the choice is forgotten", async () => {
  await press("Try a simulated example: I have an inventory");
  await press("Forget my choices for this table");
  await press("The visit 2020");
  await control("Change since (optional)").fill("2015");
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
  await page.getByText("Chosen visit").waitFor();
  await choose("clean.csv", sheet("Fagus sylvatica", "Quercus robur"));
  await page.getByText("3 of 3 rows used").waitFor();
  assert.deepEqual([await control("Area of each plot").inputValue(), await control("Roots").inputValue()], ["", ""]);
  await control("Unit of that area").selectOption("m2");
  await control("Area of each plot").fill("1.000");
  await press("Estimate");
  assert.match(await page.getByRole("alert").innerText(), /Write 1000 for thousands/);
  await control("Area of each plot").fill("1000");
  await press("Estimate");
  const right = await mass();

  await choose("names.csv", sheet("Fagus sylvatca", "Eiche"));
  await page.getByText("You have changed something").filter({ visible: true }).waitFor();
  assert.equal(await page.getByRole("link", { name: "Download everything" }).count(), 0);
  const filter = async (where, species) => {
    await control("Only the rows where (optional)").fill(where);
    await page.keyboard.press("Enter");
    await page.getByText(`Review the ${species} species`).click();
  };
  await filter("plot == 2", 1);
  await press("Take Fagus sylvatica");
  await press("Use these names");
  await page.getByText(/species-names.*csv/).waitFor();
  await filter("", 3);
  await control("Latin name for Eiche").fill("Quercus robur");
  await press("Estimate");
  assert.equal(await mass(), right);
});

test("200,000 trees can be cancelled, and then estimated", async () => {
  await press("I have an inventory");
  await choose("large.csv", inventory(200_000, "plot,species,Size"));
  await control("Meaning of Size").selectOption("d");
  await press("'Size' is the diameter in mm");
  await control("Area of each plot").fill("0.05");
  await press("Estimate");
  await page.getByText("Summing plots").waitFor();
  await look("running");
  await press("Cancel");
  await page.getByText("Cancelled.").waitFor();
  await press("Estimate");
  assert.match(await answer(), /from 200,000 trees in 10,000 plots/);
});
