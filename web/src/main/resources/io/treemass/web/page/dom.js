// Elements are built from text alone, so no file name or cell can become markup.

let lastId = 0;

/** Makes an element. A property that begins with "aria-", and "role", is an attribute. */
export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  made.append(...children.filter(Boolean));
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("aria-") || name === "role") {
      made.setAttribute(name, value);
    } else {
      made[name] = value;
    }
  }
  return made;
}

export function button(text, onclick, className = "") {
  return element("button", { type: "button", onclick, className }, text);
}

/** Makes a list to choose from, of [value, words] pairs. */
export function select(options, properties = {}) {
  return element("select", properties, ...options.map(([value, words]) => element("option", { value }, words)));
}

export function input(placeholder = "") {
  return element("input", { type: "text", placeholder, autocomplete: "off", spellcheck: false });
}

/** Gives a control its label. */
export function field(label, control, className = "") {
  control.id = `control-${++lastId}`;
  return element("div", { className: `field ${className}` }, element("label", { htmlFor: control.id }, label), control);
}

export function fields(...children) {
  return element("div", { className: "fields" }, ...children);
}

export function group(legend, ...children) {
  return element("fieldset", {}, element("legend", {}, legend), ...children);
}

export function list(lines) {
  return element("ul", { className: "remarks" }, ...lines.map((line) => element("li", {}, line)));
}

/** Shows a problem, with a button for each of its choices. */
export function problemBox({ text, choices = [] }, choose) {
  const buttons = choose ? choices.map((choice) => button(choice.label, () => choose(choice))) : [];
  return element("div", { className: "problem", role: "alert", tabIndex: -1 },
    element("p", {}, text), element("div", { className: "actions" }, ...buttons));
}

/** Returns a control's text, or nothing if it is empty. */
export function text(control) {
  return control.value.trim() || undefined;
}

/** Returns a control's number, with a point or a comma. What could be read two ways is refused. */
export function number(control) {
  const typed = text(control);
  if (typed === undefined) {
    return undefined;
  }
  const label = control.labels[0].textContent;
  if (!/^(\d+|\d*[.,]\d+)$/.test(typed)) {
    throw { text: `“${label}” must be a plain number, such as 1200 or 0.05, not “${typed}”.`, control };
  } else if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(typed)) {
    throw { text: `“${label}” could be read two ways. Write ${typed.replace(/[.,]/, "")} for thousands, or ${typed}0 for decimals.`, control };
  }
  return Number(typed.replace(",", "."));
}
