// The rule that goes with a grid company, and the companies that go with a country.
import { COMPANIES } from "../grid/companies.js";
import { changed } from "../grid/earlier.js";

const SWEDISH_HOLIDAYS =
  "01-01 01-06 05-01 06-06 12-24 12-25 12-26 12-31 easter-2 easter+1 easter+39 midsummer-eve";
const LONGEST_PLAN = 900;
const NONE = { tariff_enabled: false, tariff_steps: [] };

/** @typedef {Partial<Record<string, Settings>>} Presets the stick's own rules, by name */

/** The grid companies and tariffs of a country, or without one of all. @type {(country: string, presets?: Presets) => string[]} */
export function tariffsOf(country, presets = {}) {
  /** @param {string} key */
  const name = (key) => COMPANIES[key]?.name ?? "";
  const companies = Object.keys(COMPANIES).sort((a, b) => name(a).localeCompare(name(b), "nb"));
  const norwegian = [...companies, "norway"];
  const swedish = Object.keys(presets)
    .filter((name) => name.startsWith("sweden"))
    .sort();
  if (country === "NO") return [...norwegian, "no_tariff"];
  return ["no_tariff", ...(country ? [] : norwegian), ...(/^(SE)?$/.test(country) ? swedish : [])];
}

/** Without accents, so that any keyboard finds Føie. @param {string} name */
const bare = (name) =>
  name
    .toLowerCase()
    .replace(/ø|oe/g, "o")
    .replace(/æ/g, "ae")
    .normalize("NFD")
    .replace(/[^a-z\d]/g, "");

/** The companies whose names have each word that is typed. @param {string} typed */
export function companiesLike(typed) {
  const parts = typed
    .split(/\s+/)
    .map(bare)
    .filter((part) => part && !/^(as|nett)$/.test(part));
  /** @param {string} key */
  const name = (key) => bare(COMPANIES[key]?.name ?? "");
  const found = Object.keys(COMPANIES).filter((key) =>
    parts.every((one) => name(key).includes(one)),
  );
  /** @param {string} key */
  const place = (key) => name(key).indexOf(parts[0]);
  return parts.length ? found.sort((a, b) => place(a) - place(b)) : [];
}

/** The grid tariff that holds on a day, or else the nearest. @type {(choice: string, day: string) => GridTariff | undefined} */
export function tariffOf(choice, day) {
  const { tariffs = [] } = COMPANIES[choice] ?? {};
  return tariffs.findLast(({ from }) => from <= day) ?? tariffs.at(0);
}

/** The settings for a company, for a preset, or for "no_tariff". @type {(choice: string, presets?: Presets, day?: string) => Settings} */
export function ruleOf(choice, presets = {}, day = new Date().toJSON()) {
  if (!choice) return {};
  const { method, steps } = tariffOf(choice, day) ?? {};
  if (choice === "no_tariff" || (method && !steps)) return NONE;
  /** @type {Settings} */
  const rule = { ...(presets[choice] ?? presets.norway), tariff_enabled: true };
  if (method === "one_peak") rule.tariff_peaks = 1;
  if (steps) rule.tariff_steps = steps.map((kW) => kW * 1000);
  if (String(rule.tariff_holidays ?? "")) rule.tariff_holidays = SWEDISH_HOLIDAYS.split(" ");
  return rule;
}

/**
 * What a move to another country changes: a tariff from elsewhere goes. With no company chosen, the
 * stick has Norway's.
 * @type {(country: string, company: string, presets?: Presets) => Settings}
 */
export function afterMove(country, company, presets) {
  if (!country || tariffsOf(country, presets).includes(company || "norway")) return {};
  return { ...NONE, grid_company: "" };
}

/**
 * What to store with a new grid company, so that earlier months keep the rates of the old one.
 * @type {(stored: Settings, company: string, today: string) => Settings}
 */
export function afterNewCompany({ grid_company = "", price_plan = "" }, company, today) {
  try {
    const plan = JSON.parse(price_plan);
    if (!plan.area.startsWith("NO") || !COMPANIES[grid_company]) return {};
    const dated = JSON.stringify(changed(plan, "company", [grid_company, company], today));
    return dated.length > LONGEST_PLAN ? {} : { price_plan: dated };
  } catch {
    return {}; // there is no plan, or none that can be read
  }
}
