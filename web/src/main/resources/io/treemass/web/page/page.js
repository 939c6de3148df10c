import { button, element } from "./dom.js";
import { equationForm, felledForm, inventoryForm } from "./forms.js";
import { Runner } from "./runner.js";
import { offered } from "./server.js";

// The three forms are only ever hidden, so each keeps what was entered.
const inventory = inventoryForm();
const forms = [felledForm(), equationForm(), inventory];

function show(chosen) {
  for (const form of forms) {
    form.section.hidden = form !== chosen;
    form.card.classList.toggle("current", form === chosen);
    form.card.firstChild.setAttribute("aria-expanded", form === chosen);
  }
  chosen?.section.firstChild.focus();
}

function offerModel(file) {
  const choose = inventory.offer(file);
  return () => {
    choose();
    show(inventory);
  };
}

async function fillExample(form) {
  const isOwn = form.sheets.some((sheet) => sheet.block && !sheet.block.file.startsWith("simulated-"));
  if (!isOwn || confirm("The example replaces the tables that you chose for this job. Go on?")) {
    show(form);
    await form.example();
  }
}

for (const form of forms) {
  const example = button("Try a simulated example", () => fillExample(form));
  example.setAttribute("aria-label", `Try a simulated example: ${form.title}`);
  form.card = element("div", { className: "card" }, button(form.title, () => show(form), "primary"), element("p", {}, form.about), example);
  form.section = element("section", { "aria-label": form.title }, element("h2", { tabIndex: -1 }, form.title), ...form.parts, new Runner(form, offerModel).element);
}
document.getElementById("jobs").append(...forms.map((form) => form.card));
document.getElementById("forms").append(...forms.map((form) => form.section));
document.getElementById("limits").append(
  `treemass ${offered.version}. Files may have up to ${offered.fileBytes / 2 ** 20} MB, and ${offered.running} jobs run at a time. `
  + "Everything is removed when the program stops, so download what you want to keep.");
show(undefined);

// A file dropped beside its target would replace the page, and with it all that was entered.
for (const kind of ["dragover", "drop"]) {
  window.addEventListener(kind, (event) => {
    if (event.dataTransfer.types.includes("Files")) {
      event.preventDefault();
    }
  });
}
