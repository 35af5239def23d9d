// The rule that goes with a grid company, and the companies that go with a country.
import { COMPANIES } from "../grid/companies.js";

const SWEDISH_HOLIDAYS =
  "01-01 01-06 05-01 06-06 12-24 12-25 12-26 12-31 easter-2 easter+1 easter+39 midsummer-eve";
const NONE = { tariff_enabled: false, tariff_steps: [] };

/** @typedef {Partial<Record<string, Settings>>} Presets the stick's own rules, by name */

/** The grid companies and tariffs of a country, or without one of all. @type {(country: string, presets?: Presets) => string[]} */
export function tariffsOf(country, presets = {}) {
  const norwegian = [...Object.keys(COMPANIES), "norway"];
  const swedish = Object.keys(presets)
    .filter((name) => name.startsWith("sweden"))
    .sort();
  if (country === "NO") return [...norwegian, "no_tariff"];
  return ["no_tariff", ...(country ? [] : norwegian), ...(/^(SE)?$/.test(country) ? swedish : [])];
}

/** The settings for a company, for a preset, or for "no_tariff". @type {(choice: string, presets?: Presets) => Settings} */
export function ruleOf(choice, presets = {}) {
  if (!choice) return {};
  if (choice === "no_tariff") return NONE;
  /** @type {Settings} */
  const rule = { ...(presets[choice] ?? presets.norway), tariff_enabled: true };
  const steps = COMPANIES[choice]?.steps;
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
