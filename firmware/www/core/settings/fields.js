// The fields that follow from the catalogue of settings.
import { need } from "../forms/numbers.js";
import { TEXTS as FORMS } from "../forms/texts.js";
import { COMPANIES } from "../grid/companies.js";
import { settings } from "../stick.js";
import { TEXTS as SHARED } from "../texts.js";
import { language, moment, Problem, words } from "../words.js";
import { CATALOGUE } from "./catalogue.js";
import { brokerAddress, read, written } from "./entries.js";
import { afterMove, ruleOf, tariffsOf } from "./tariffs.js";
import { TEXTS } from "./texts.js";

/** @import { Field } from "../forms/form.js" */

const LABELS = Object.fromEntries(
  Object.entries(CATALOGUE).map(([name, one]) => [name, one.words]),
);
const { text, name: say } = words({ ...SHARED, ...FORMS, ...TEXTS });
const LINES = [
  "2400-8E1",
  "2400-8N1",
  "9600-7E1",
  "38400-8N1",
  "115200-8N1",
  "115200-7E1",
  "115200-8E1",
];
const COUNTRIES = ["NO", "SE", "DK", "FI"];

/** A setting's `name` and `advice` in the owner's language. */
export const labels = words(LABELS);

/** @type {(values: (string | number)[], label?: (value: string) => string) => string[][]} */
const options = (values, label = say) =>
  values.map(String).map((value) => [value, value ? label(value) : text("choose")]);
/** @type {(low: number, high: number) => number[]} */
const span = (low, high) => Array.from({ length: high - low + 1 }, (_, at) => low + at);
/** @param {string} code */
const country = (code) =>
  code === "ZZ"
    ? text("other")
    : String(new Intl.DisplayNames(language(), { type: "region" }).of(code));
/** @param {string} month */
const monthName = (month) => moment(Date.UTC(2024, Number(month) - 1), "UTC", { month: "short" });
/** 2024 began on a Monday. @param {string} day */
const dayName = (day) => moment(Date.UTC(2024, 0, Number(day)), "UTC", { weekday: "short" });

/** @type {Partial<Record<string, (range: number[]) => string[][]>>} by kind */
const CHOICES = {
  line: () => options(["auto", ...LINES.flatMap((line) => [line, `${line}-inverted`])]),
  zone: () => options(["WET", "CET", "EET", "UTC"]),
  connection: () => options(["auto", "1x230", "3x230", "3x400"]),
  country: () => options(["", ...COUNTRIES, "ZZ"], country),
  scale: ([low, high]) => options(["auto", ...span(low, high)]),
  some: ([low, high]) => options(span(low, high), high === 12 ? monthName : dayName),
};

/** @type {Partial<Record<string, Field["control"]>>} by kind */
const CONTROLS = { flag: "flag", some: "boxes", certificate: "long" };

/** @param {...string} groups */
export const namesIn = (...groups) =>
  Object.keys(CATALOGUE).filter((name) => groups.includes(CATALOGUE[name].group));

/** @type {(name: string) => Field} */
function plain(name) {
  const { kind, range = [0, 0], secret } = CATALOGUE[name];
  const choices = CHOICES[kind];
  return {
    control: secret ? "secret" : (CONTROLS[kind] ?? (choices ? "choice" : "text")),
    label: () => labels.name(name),
    hint: () => labels.advice(name),
    choices: () => choices?.(range) ?? [],
    read: (entry) => read(kind, entry, range),
    write: /flag|some/.test(kind) ? undefined : (value) => written(kind, value),
  };
}

/** The port and TLS that an address brings, as far as it is typed. @type {NonNullable<Field["follow"]>} */
function broughtBy(entry) {
  try {
    const { mqtt_host: _, ...rest } = brokerAddress(String(entry));
    return rest;
  } catch (failure) {
    if (failure instanceof Problem) return {};
    throw failure;
  }
}

/** A rule that the owner has adjusted stays, unless another is chosen. @type {NonNullable<Field["follow"]>} */
function ruleFor(choice) {
  const stored = settings();
  if (choice !== stored.grid_company) return ruleOf(String(choice), stored.tariff_presets);
  return Object.fromEntries(
    ["tariff_enabled", ...namesIn("rule")].map((one) => [one, stored[one]]),
  );
}

/** @type {Record<string, Partial<Field>>} Those that have to do with other fields. */
const SPECIAL = {
  ip_address: { refused: () => text("other_network") },
  mqtt_ca: { refused: () => text("not_pem") },
  mqtt_host: {
    read: (entry) => read("host", brokerAddress(entry).mqtt_host, CATALOGUE.mqtt_host.range),
    follow: broughtBy,
  },
  country: {
    follow: (code, form) =>
      afterMove(String(code), String(form.entry("grid_company")), settings().tariff_presets),
  },
  grid_company: {
    control: "choice",
    choices: (form) =>
      options(
        ["", ...tariffsOf(String(form.entry("country")), settings().tariff_presets)],
        (choice) => COMPANIES[choice]?.name ?? say(choice),
      ),
    follow: ruleFor,
  },
  password: {
    read(entry, form) {
      const reading = read("password", entry, CATALOGUE.password.range);
      need(form.entry("password_again"), "not_twice");
      return reading;
    },
  },
};

/** @type {Field} It stands for no setting. */
const PASSWORD_AGAIN = {
  control: "secret",
  label: () => text("password_again"),
  read(entry, form) {
    need(entry === form.entry("password"), "not_same");
    return { value: undefined };
  },
};

/** @type {(names: string[]) => Record<string, Field>} */
export function fieldsOf(names) {
  const fields = Object.fromEntries(
    names.map((name) => [name, { ...plain(name), ...SPECIAL[name] }]),
  );
  return names.includes("password") ? { ...fields, password_again: PASSWORD_AGAIN } : fields;
}
