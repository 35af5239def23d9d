// The owner's price plan, which the stick stores as JSON. docs/formats.md describes it.

/**
 * @typedef {[from: string, value: number | number[], until?: string]} Rate in øre a kWh or kroner a
 * month, without VAT. `until` is the last date for which it is known to hold
 * @typedef {object} Plan
 * @property {string} area empty until one is chosen
 * @property {string} [country] whose contract and rates it holds, while it has no area
 * @property {string} [scheme]
 * @property {string} [region]
 * @property {string} [days]
 * @property {boolean} [cabin]
 * @property {boolean} [madeUp]
 * @property {Record<string, Rate[]>} [rates] the owner's own
 */

export const AREAS = "NO1 NO2 NO3 NO4 NO5 SE1 SE2 SE3 SE4".split(" ");
export const REGIONS = ["south", "north", "finnmark"];
export const DAYS = ["working_days", "weekdays", "all"];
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
  const amounts = Array.isArray(value) === (name === "capacity") && [value].flat().every(isAmount);
  return amounts && isDay(from) && isDay(until);
}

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
    days: DAYS,
    cabin: [true, false],
  };
  for (const [key, allowed] of Object.entries(choices)) {
    if (!allowed.some((one) => one === plan[key])) delete plan[key];
  }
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

/** Without a value, the rate from that day goes. @type {(plan: Plan, name: string, from: string, value?: Rate[1]) => Plan} */
export function withRate(plan, name, from, value) {
  const others = (plan.rates?.[name] ?? []).filter((entry) => entry[0] !== from);
  if (value !== undefined) others.push([from, value]);
  return { ...plan, rates: { ...plan.rates, [name]: others } };
}
