// Drives the page in headless Chromium. TREEMASS names the program, CHROMIUM the browser, SHARED the folder of real data,
// and SCREENS a folder for pictures.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, beforeEach } from "node:test";
import { chromium } from "playwright-core";

export const program = process.env.TREEMASS;
export const folder = mkdtempSync(join(tmpdir(), "page-test-"));
let server, browser, errors;
export let address, page;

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

export const press = (name) => page.getByRole("button", { name, exact: true }).click();
// A choice goes on to say what it gives, and may state a second unit.
export const takeChoice = (start) => page.getByRole("button", { name: new RegExp(`^${start.replace(/[().]/g, "\\$&")}`) }).first().click();
export const control = (label) => page.getByLabel(label, { exact: true }).filter({ visible: true });
export const picker = (place = 0) => control("Drop a CSV file or a workbook here, or choose one").nth(place);
export const choose = (name, text) => picker().setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
export const unfold = (title) => page.locator("summary").filter({ hasText: new RegExp(`^${title}( \\(.*)?$`), visible: true }).first().click();
export const answer = () => page.locator("section:visible iframe").contentFrame().locator(".verdict").innerText({ timeout: 600_000 });

/** Returns the download that a link starts. */
export async function download(name) {
  const [started] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name, exact: true }).click()]);
  const file = join(mkdtempSync(join(folder, "download-")), started.suggestedFilename());
  await started.saveAs(file);
  return file;
}

/** No text, folded or not, may name a flag or a temporary path, except under "To repeat this run". */
async function assertPlainWords() {
  for (const frame of page.frames()) {
    const text = await frame.evaluate(() => {
      const copy = document.body.cloneNode(true);
      [...copy.querySelectorAll("summary")].filter((each) => each.textContent === "To repeat this run").forEach((each) => each.parentElement.remove());
      [...copy.querySelectorAll("nav a")].forEach((each) => each.remove());
      return copy.textContent.split("To repeat this run")[0];
    });
    assert.doesNotMatch(text, /.{0,80}(--[a-z]|treemass-page-|\/tmp\/).{0,40}/);
  }
}

/** Checks a screen, wide and narrow: nothing sticks out, every control has a name, and the words are a page's. */
export async function look(name) {
  for (const width of [420, 1300]) {
    await page.setViewportSize({ width, height: 900 });
    await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))));
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${name} at ${width}`);
    if (process.env.SCREENS) {
      await page.screenshot({ path: join(process.env.SCREENS, `${name}-${width}.png`), fullPage: true });
    }
  }
  assert.deepEqual(await page.evaluate(() => [...document.querySelectorAll("input, select, textarea")]
    .filter((each) => each.labels.length === 0 && !each.getAttribute("aria-label")).map((each) => each.outerHTML)), []);
  await assertPlainWords();
  assert.deepEqual(errors, []);
}

/** Downloads the results, and compares every table and model with what the command line writes from the same files. */
export async function assertCommandLineAgrees(...words) {
  const cwd = mkdtempSync(join(folder, "run-"));
  execFileSync("unzip", ["-q", await download("Download everything")], { cwd });
  const repeat = readFileSync(join(cwd, "repeat.txt"), "utf8").trim().split(" ").slice(1);
  const files = readdirSync(join(cwd, "results")).filter((name) => name.endsWith(".csv") || name === "model.json");
  assert.ok(["totals.csv", "model.json", "comparison.csv"].some((name) => files.includes(name)));
  for (const command of [repeat, [...words, "--out", "results-again"]]) {
    execFileSync(program, [...command, "--no-report"], { cwd, stdio: "pipe" });
    for (const name of files) {
      assert.ok(readFileSync(join(cwd, "results", name)).equals(readFileSync(join(cwd, "results-again", name))), `${name} of ${command}`);
    }
  }
  return (name) => readFileSync(join(cwd, "results", name), "utf8");
}
