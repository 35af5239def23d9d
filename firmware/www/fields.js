// One setting's control, with its hint, its error, and how an entry was understood.
import { COMPANIES } from "./companies.js";
import { date, element, hint, language, revealer, say, stick, text } from "./core.js";
import { interpret, written } from "./entries.js";

const LINES = ["2400-8E1", "2400-8N1", "9600-7E1", "115200-8N1", "115200-7E1", "115200-8E1"];
const COUNTRIES = ["NO", "SE", "DK", "FI"];

const checkbox = (words) => {
  const box = element("input", [], { type: "checkbox" });
  return [box, element("label", [box, element("span", words)])];
};

export function option(value) {
  const country = () => new Intl.DisplayNames(language, { type: "region" }).of(value);
  const named = () => COMPANIES[value]?.name ?? text({ "": "choose", ZZ: "other" }[value] ?? value);
  return element("option", COUNTRIES.includes(value) ? country : named, { value });
}

// The grid companies and tariffs of a country, or without one of all.
export function tariffs(country) {
  const presets = Object.keys(stick.settings.tariff_presets).sort();
  const norwegian = [...Object.keys(COMPANIES), "norway"];
  const swedish = presets.filter((name) => name.startsWith("sweden"));
  const own = { NO: norwegian, SE: swedish, "": [...norwegian, ...swedish] }[country] ?? [];
  return country === "NO" ? ["", ...own, "no_tariff"] : ["", "no_tariff", ...own];
}

function choices(name) {
  if (name === "line") return ["auto", ...LINES.flatMap((line) => [line, line + "-inverted"])];
  if (name === "time_zone") return ["WET", "CET", "EET", "UTC"];
  if (name === "country") return ["", ...COUNTRIES, "ZZ"];
  if (name === "connection") return ["auto", "1x230", "3x230", "3x400"];
  if (name === "grid_company") return tariffs("");
  if (name.endsWith("_scale")) return ["auto", "-3", "-2", "-1", "0", "1", "2", "3"];
}

export function onFile(input, take) {
  input.onchange = async () => {
    if (input.files[0]) await take(input.files[0]);
    input.value = "";
  };
}

// Each kind of control gives its `parts`, and how to `read` and `write` it.
function flagControl(name, id) {
  const [input, label] = checkbox(() => text(name));
  input.id = id;
  return {
    input,
    full: true,
    parts: [label],
    read: () => input.checked,
    write: (value) => (input.checked = value),
  };
}

function calendarControl(name, id) {
  const months = name === "tariff_months";
  // 2024 began on a Monday.
  const words = (at) =>
    months
      ? date(Date.UTC(2024, at, 9), { month: "short" })
      : date(Date.UTC(2024, 0, at + 1, 12), { weekday: "short" });
  const boxes = Array.from({ length: months ? 12 : 7 }, (_, at) => checkbox(() => words(at)));
  const input = element(
    "fieldset",
    [element("legend", () => text(name)), ...boxes.map(([, label]) => label)],
    { id, tabIndex: -1 },
  );
  return {
    input,
    full: true,
    parts: [input],
    read: () => boxes.flatMap(([box], at) => (box.checked ? at + 1 : [])),
    write: (value) => boxes.forEach(([box], at) => (box.checked = value.includes(at + 1))),
  };
}

function textControl(name, id) {
  const options = choices(name)?.map(option);
  const tag = options ? "select" : name === "mqtt_ca" ? "textarea" : "input";
  const input = element(tag, options, {
    id,
    autocapitalize: "off",
    autocomplete: "off",
    spellcheck: false,
  });
  const line = element("div.row", input);
  const control = {
    input,
    parts: [element("label", () => text(name), { htmlFor: id }), line],
    read: () => input.value,
    write: (value) => (input.value = written(name, value)),
  };
  if (name === "mqtt_ca") {
    const file = element("input.unseen", [], { type: "file" });
    onFile(file, async (chosen) => (input.value = await chosen.text()));
    line.append(element("label.button", [element("span", () => text("choose_file")), file]));
    control.full = true;
  } else if (/password|key/.test(name)) {
    input.type = "password";
    input.autocomplete = "new-password";
    // An empty field keeps a stored secret, so removing one takes a box of its own.
    const [remove, stored] = checkbox(() => text("remove"));
    line.append(revealer(input));
    control.parts.push(stored);
    control.read = () => (remove.checked && !input.value ? null : input.value);
    control.write = () => {
      stored.hidden = !stick.settings?.secrets_set.includes(name);
      remove.checked = false;
      input.value = "";
      input.placeholder = stored.hidden ? "" : "••••••••";
    };
    control.write();
  }
  return control;
}

export function field(name, id) {
  const flag = typeof stick.settings[name] === "boolean";
  const kind = flag ? flagControl : /months|weekdays/.test(name) ? calendarControl : textControl;
  const control = kind(name, id);
  const error = element("p.error", [], { role: "alert" });
  const echo = element("p.understood", [], { role: "status" });
  const notes = element("div", [error, echo, element("small", () => hint(name))], {
    id: id + "-notes",
  });
  const node = element(control.full ? "div.field.full" : "div.field", [...control.parts, notes]);
  control.input.setAttribute("aria-describedby", notes.id);

  // Without a `key`, the mark is taken away.
  function mark({ key, values = [] } = {}) {
    say(error, () => (key ? text(key, ...values) : ""));
    control.input.ariaInvalid = key ? true : null;
    if (!key) return;
    node.hidden = false;
    const group = node.closest("details");
    if (group) group.open = true;
    control.input.focus();
    node.scrollIntoView({ block: "center" });
  }

  function explain() {
    say(echo, () => {
      try {
        const { understood } = interpret(name, control.read());
        return understood ? text("understood", understood) : "";
      } catch (failure) {
        if (failure instanceof Error) throw failure;
        return ""; // it may be half typed
      }
    });
  }
  node.oninput = () => (mark(), explain());
  const tell = (words) => say(echo, words);
  const write = (value) => (control.write(value), tell(() => ""));
  return { ...control, write, name, node, mark, tell };
}
