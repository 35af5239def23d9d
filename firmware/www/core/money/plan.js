// The owner's price plan, which the stick stores as JSON. docs/formats.md describes it.
import { DAYS } from "./windows.js";

/**
 * @import { Dated } from "../grid/earlier.js"
 * @typedef {[from: string, value: Rate["value"], until?: string]} Entry a rate as it is stored
 * @typedef {object} Plan
 * @property {string} area empty until one is chosen
 * @property {string} [country] whose contract and rates it holds, while it has no area
 * @property {string} [scheme]
 * @property {string} [region]
 * @property {string} [days]
 * @property {boolean} [cabin]
 * @property {boolean} [lowerTax]
 * @property {Partial<typeof HIGH>} [high]
 * @property {boolean} [madeUp]
 * @property {Dated["earlier"]} [earlier]
 * @property {Record<string, Entry[]>} [rates] the owner's own
 */

export const AREAS = "NO1 NO2 NO3 NO4 NO5 SE1 SE2 SE3 SE4".split(" ");
export const REGIONS = ["south", "north", "finnmark"];
/** When a Swedish grid company's higher transfer fee holds, unless the plan says otherwise. */
export const HIGH = { months: [11, 3], hours: [6, 22], days: "weekdays" };
/** @type {Record<string, string[]>} by country */
const SCHEMES = {
  NO: ["support", "norgespris", "fixed"],
  SE: ["hourly", "quarterly", "monthly_mean", "fixed"],
};

/** @param {string} area */
export const countryOf = (area) => area.slice(0, 2);
/** @param {string} area */
export const schemesOf = (area) => SCHEMES[countryOf(area)] ?? [...SCHEMES.NO, ...SCHEMES.SE];

/** @param {unknown} day */
export const isDay = (day) =>
  typeof day === "string" && new Date(day).toJSON()?.slice(0, 10) === day;
/** @param {unknown} value */
export const isAmount = (value) => typeof value === "number" && Math.abs(value) < 1e6;

/** @type {(name: string, entry: unknown) => boolean} */
function isRate(name, entry) {
  if (!Array.isArray(entry) || entry.length > 3) return false;
  const [from, value, until = from] = entry;
  const amounts =
    Array.isArray(value) === name.startsWith("capacity") && [value].flat().every(isAmount);
  return amounts && isDay(from) && isDay(until);
}

/** @type {(pair: unknown, low: number, high: number) => boolean} */
const isPair = (pair, low, high) =>
  Array.isArray(pair) &&
  pair.length === 2 &&
  pair.every((one) => Number.isInteger(one) && low <= one && one <= high);

/** @param {Values} given */
function isHigh(given) {
  const { months, hours, days } = { ...HIGH, ...given };
  return isPair(months, 1, 12) && isPair(hours, 0, 24) && Object.hasOwn(DAYS, days);
}

/** @type {(earlier: Values, area: string) => boolean} */
const isEarlier = (earlier, area) =>
  Object.entries(earlier).every(
    ([term, list]) =>
      Array.isArray(list) &&
      list.every(
        (one, at) =>
          isDay(one?.[0]) &&
          one[0] > (list[at - 1]?.[0] ?? "") &&
          (term === "scheme" ? schemesOf(area).includes(one[1]) : typeof one[1] === "string"),
      ),
  );

/**
 * What is sound of a stored plan, and whether that is `whole`. Earlier releases stored any text.
 * @type {(text: string) => { plan: Plan, whole: boolean }}
 */
export function readPlan(text) {
  let stored;
  try {
    stored = JSON.parse(text || "{}");
  } catch {}
  if (stored?.constructor !== Object) return { plan: { area: "" }, whole: false };
  const plan = { ...stored, area: AREAS.includes(stored.area) ? stored.area : "" };
  const choices = {
    scheme: schemesOf(plan.area),
    region: REGIONS,
    days: Object.keys(DAYS),
    cabin: [true, false],
    lowerTax: [true, false],
  };
  for (const [key, allowed] of Object.entries(choices)) {
    if (!allowed.some((one) => one === plan[key])) delete plan[key];
  }
  if (plan.high?.constructor !== Object || !isHigh(plan.high)) delete plan.high;
  if (plan.earlier?.constructor !== Object || !isEarlier(plan.earlier, plan.area))
    delete plan.earlier;
  if ("rates" in plan) {
    const lists = Object.entries(plan.rates ?? {}).filter(([, list]) => Array.isArray(list));
    /** @type {(entry: [string, unknown[]]) => [string, unknown[]]} */
    const sound = ([name, list]) => [name, list.filter((entry) => isRate(name, entry))];
    plan.rates = Object.fromEntries(lists.map(sound));
  }
  return {
    plan,
    whole: JSON.stringify(plan) === JSON.stringify({ ...stored, area: stored.area ?? "" }),
  };
}

/** Whether a move to this area would cost the owner's rates. @type {(plan: Plan, area: string) => boolean} */
export const losesRates = (plan, area) =>
  Object.values(plan.rates ?? {}).some((list) => list.length) && !moved(plan, area).rates;

/** Another country has other contracts and rates. @type {(plan: Plan, area: string) => Plan} */
export function moved(plan, area) {
  const { country = countryOf(area), ...rest } = plan.area
    ? { ...plan, country: countryOf(plan.area) }
    : plan;
  if (!area) return { ...rest, area, country };
  const schemes = schemesOf(area);
  if (country !== countryOf(area)) return { area, scheme: schemes[0], madeUp: plan.madeUp };
  return { ...rest, area, scheme: schemes.find((one) => one === plan.scheme) ?? schemes[0] };
}

/**
 * Without a value, the rate from that day goes.
 * @type {(plan: Plan, name: string, from: string, value?: Rate["value"], until?: string) => Plan}
 */
export function withRate(plan, name, from, value, until) {
  const others = (plan.rates?.[name] ?? []).filter((entry) => entry[0] !== from);
  if (value !== undefined) others.push(until ? [from, value, until] : [from, value]);
  return { ...plan, rates: { ...plan.rates, [name]: others } };
}
