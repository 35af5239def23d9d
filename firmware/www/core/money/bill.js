// What electricity costs in Norway and Sweden, from a plan, hours and spot prices.
import { addDays, HOUR, localTime } from "../calendar.js";
import { COMPANIES } from "../grid/companies.js";
import { countryOf, schemesOf } from "./plan.js";
import { ALWAYS, RATES } from "./rates.js";

/**
 * @import { Plan, Rate } from "./plan.js"
 * @typedef {Record<string, { amount: number, kroner: number }>} Lines by name. Kroner are with VAT
 * @typedef {Map<number, number>} Prices spot prices by each hour's start
 */

const ZONE = "Europe/Oslo";
const HOLIDAYS = ["01-01", "05-01", "05-17", "12-25", "12-26"];
const AROUND_EASTER = [-3, -2, 0, 1, 39, 49, 50];

/** Gauss's rule, which holds from 1900 to 2099. @param {number} year */
function easter(year) {
  let moon = (19 * (year % 19) + 24) % 30;
  if (moon === 29 || (moon === 28 && year % 19 > 10)) moon -= 1;
  const full = addDays(`${year}-03-21`, moon);
  return addDays(full, 7 - new Date(full).getUTCDay());
}

/** @param {Lines} lines */
const totalOf = (lines) => Object.values(lines).reduce((total, line) => total + line.kroner, 0);
/** @param {Prices} prices */
const meanOf = (prices) =>
  [...prices.values()].reduce((total, one) => total + one, 0) / prices.size;

export class Tariff {
  /** @type {Record<string, "unset" | "early" | "expired">} by each rate that was used in doubt */
  doubts = {};

  /** @param {Plan} plan @param {string} [company] */
  constructor(plan, company = "") {
    this.plan = { scheme: schemesOf(plan.area)[0], ...plan };
    this.norway = countryOf(plan.area) === "NO";
    this.company = this.norway ? COMPANIES[company] : undefined;
    const known = { ...RATES[countryOf(plan.area)] };
    if (this.company) {
      const { rates } = this.company;
      known.grid_day = rates.map(([from, day]) => [from, day]);
      known.grid_night = rates.map(([from, , night]) => [from, night]);
      known.capacity = rates.map(([from, , , steps]) => [from, steps]);
    }
    if (this.norway && plan.cabin) known.cap = [[ALWAYS, 1000]];
    if (this.norway && /north|finnmark/.test(plan.region ?? "")) known.vat = [[ALWAYS, 0]];
    if (this.norway && plan.region === "finnmark") known.elavgift = [[ALWAYS, 0]];
    /** Of two with the same date, the owner's comes later, and so counts. @param {string} name */
    const merged = (name) =>
      [...known[name], ...(plan.rates?.[name] ?? [])].sort((a, b) => a[0].localeCompare(b[0]));
    /** @type {Record<string, Rate[]>} */
    this.rates = Object.fromEntries(Object.keys(known).map((name) => [name, merged(name)]));
    /** Without the price of the electricity itself, a sum would be far off. */
    this.priceless = plan.scheme === "fixed" && !this.rates.fixed_price.length;
  }

  /**
   * NaN if it is not set. Outside its dates, a rate's nearest value stands in.
   * @type {(name: string, day: string, step?: number) => number}
   */
  rate(name, day, step = 0) {
    const list = this.rates[name];
    const [from = "", values, until = day] =
      list.findLast((one) => one[0] <= day) ?? list.at(0) ?? [];
    const value = [values].flat().at(step);
    if (value === undefined) this.doubts[name] = "unset";
    else if (day < from || day > until) this.doubts[name] = day < from ? "early" : "expired";
    return value ?? NaN;
  }

  /** @type {(day: string, hour: number) => boolean} */
  byDay(day, hour) {
    const { days = this.plan.days ?? "working_days", daysOff = [] } = this.company ?? {};
    const sinceEaster = (Date.parse(day) - Date.parse(easter(Number(day.slice(0, 4))))) / HOUR / 24;
    const holiday =
      [...HOLIDAYS, ...daysOff].includes(day.slice(5)) || AROUND_EASTER.includes(sinceEaster);
    const weekday = new Date(day).getUTCDay() % 6 > 0;
    return (
      hour >= 6 && hour < 22 && (days === "all" || (weekday && (days === "weekdays" || !holiday)))
    );
  }

  /**
   * The lines for `kWh` drawn in the hour or quarter that begins at `time`, when the month has drawn
   * `before`. Kroner are NaN where `spot` is needed and is NaN.
   * @type {(time: number, kWh: number, spot: number, before?: number) => Lines}
   */
  lines(time, kWh, spot, before = 0) {
    const { scheme, cabin } = this.plan;
    const [day, clock] = localTime(time, ZONE).split("T");
    /** @param {string} name */
    const kroner = (name) => this.rate(name, day) / 100;
    /** @type {Lines} */
    const lines = {};
    /** @type {(name: string, amount: number, price: number) => void} */
    const add = (name, amount, price) => {
      if (amount) lines[name] = { amount, kroner: amount * price * (1 + kroner("vat")) };
    };
    /** @param {...string} names */
    const charge = (...names) => {
      for (const name of names) if (!Number.isNaN(kroner(name))) add(name, kWh, kroner(name));
    };
    const capped = this.norway ? Math.max(0, Math.min(kWh, this.rate("cap", day) - before)) : 0;
    // Under Norgespris the spot price cancels out, so it is not missed.
    const flat = scheme === "norgespris" && Number.isNaN(spot) ? capped : 0;
    if (scheme !== "fixed") add("spot", kWh - flat, spot);
    charge(scheme === "fixed" ? "fixed_price" : "markup");
    if (!this.norway) {
      charge("transfer", "energy_tax");
      return lines;
    }
    if (flat) add("norgespris_price", flat, kroner("norgespris_price"));
    else if (scheme === "norgespris") add("norgespris", capped, kroner("norgespris_price") - spot);
    else if (!cabin)
      add("support", capped, -kroner("share") * Math.max(0, spot - kroner("threshold")));
    const grid = this.byDay(day, Number(clock.slice(0, 2))) ? "grid_day" : "grid_night";
    charge(grid, "elavgift", "enova");
    return lines;
  }

  /** The spot price that is paid in an hour, or NaN. @type {(time: number, prices: Prices, month?: Prices) => number} */
  paid(time, prices, month = prices) {
    const spot = prices.get(time) ?? NaN;
    return this.plan.scheme === "monthly_mean" && !Number.isNaN(spot) ? meanOf(month) : spot;
  }

  /** The full price of one more kWh, or NaN. @type {(time: number, spot: number, before?: number) => number} */
  price(time, spot, before) {
    return totalOf(this.lines(time, 1, spot, before)) + (this.priceless ? NaN : 0);
  }

  /**
   * Each of a month's hours with its `lines`, and its `kroner`, which are NaN if a price is missing.
   * @param {Row[]} hours
   * @param {Prices} prices
   */
  costs(hours, prices) {
    let before = 0;
    return hours.map(({ time, local, energy_import, energy_export }) => {
      const lines = this.lines(time, energy_import / 1000, this.paid(time, prices), before);
      const amount = (energy_export ?? 0) / 1000;
      if (amount) lines.export = { amount, kroner: -amount * (prices.get(time) ?? NaN) };
      before += energy_import / 1000;
      return { time, local, lines, kroner: this.priceless ? NaN : totalOf(lines) };
    });
  }

  /** @type {(day: string, peaks: Peaks) => Lines} */
  #fees(day, { step, mean }) {
    /** @type {Lines} */
    const lines = {};
    /** @type {(name: string, amount: number, price: number) => void} */
    const add = (name, amount, price) => {
      const kroner = price * (amount || 1) * (1 + this.rate("vat", day) / 100);
      if (!Number.isNaN(kroner)) lines[name] = { amount, kroner };
    };
    add("supplier_fee", 0, this.rate("supplier_fee", day));
    if (!this.norway) add("grid_fee", 0, this.rate("grid_fee", day));
    if (!this.norway && mean) add("power_fee", mean / 1000, this.rate("power_fee", day));
    if (this.norway && step) add("capacity", 0, this.rate("capacity", day, step - 1));
    return lines;
  }

  /**
   * A month's bill: its `lines` in whole øre, their `total`, each hour's cost, and the days that
   * lack a spot price that they need.
   * @param {Row[]} hours
   * @param {Peaks} peaks
   * @param {Prices} prices
   */
  bill(hours, peaks, prices) {
    const costs = this.costs(hours, prices);
    const last = hours.at(-1)?.local;
    const fees = last ? [{ local: last, lines: this.#fees(last.slice(0, 10), peaks) }] : [];
    /** @type {Lines} */
    const lines = {};
    /** @type {Set<string>} */
    const unpriced = new Set();
    for (const part of [...costs, ...fees]) {
      for (const [name, { amount, kroner }] of Object.entries(part.lines)) {
        const sofar = lines[name] ?? { amount: 0, kroner: 0 };
        if (Number.isNaN(kroner)) unpriced.add(part.local.slice(0, 10));
        else lines[name] = { amount: sofar.amount + amount, kroner: sofar.kroner + kroner };
      }
    }
    for (const line of Object.values(lines)) line.kroner = Math.round(line.kroner * 100) / 100;
    return { lines, total: totalOf(lines), hours: costs, unpriced };
  }
}
