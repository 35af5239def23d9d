// What electricity costs in Norway and Sweden, from a plan, hours and spot prices.
import { localDay, localTime, MARKET_ZONE } from "../calendar.js";
import { HIGH } from "./plan.js";
import { Rates } from "./rates.js";
import { covers, DAYS } from "./windows.js";

/**
 * @import { Plan } from "./plan.js"
 * @typedef {Record<string, { amount: number, kroner: number }>} Lines by name. Kroner are with VAT
 * @typedef {Map<number, number>} Prices spot prices by each hour's start
 */

const DAYTIME = [6, 22];

/** @param {Lines} lines */
const totalOf = (lines) => Object.values(lines).reduce((total, line) => total + line.kroner, 0);
/** @param {number[]} values */
const meanOf = (values) => values.reduce((total, one) => total + one, 0) / values.length;

/**
 * The kW that a company goes by. They are found here, since the stick's rule may be another by now.
 * As on the stick, neither a guess nor a discarded hour makes a peak.
 * @type {(hours: Row[], method: Method, discarded?: string[]) => number}
 */
function basisOf(hours, method, discarded = []) {
  const left = discarded.map(Date.parse);
  /** @type {Record<string, number>} */
  const highest = {};
  for (const { time, local, energy_import, guessed = 0 } of hours) {
    const [day, wh] = [local.slice(0, 10), energy_import - guessed];
    if (!left.includes(time) && (wh || !guessed)) highest[day] = Math.max(highest[day] ?? 0, wh);
  }
  const peaks = Object.values(highest).sort((a, b) => b - a);
  return meanOf(peaks.slice(0, method === "one_peak" ? 1 : 3)) / 1000;
}

export class Tariff {
  /** @param {Plan} plan @param {string} [company] @param {number[]} [steps] the stick's, in W */
  constructor(plan, company = "", steps = []) {
    this.plan = plan;
    this.rates = new Rates(plan, company, steps);
    this.norway = this.rates.country === "NO";
    this.doubts = this.rates.doubts;
  }

  /** Without the price of the electricity itself, a sum would be far off. @param {string} day */
  #priceless(day) {
    return this.rates.scheme(day) === "fixed" && !this.rates.lists(day).fixed_price.length;
  }

  /** The name of the grid's rate for a kWh. @type {(day: string, hour: number) => string} */
  #gridRate(day, hour) {
    if (this.norway) {
      const own = { hours: DAYTIME, ...DAYS[this.plan.days ?? "working_days"] };
      const window = { ...(this.rates.tariff(day) ?? own), ...this.rates.company(day) };
      return covers(window, day, hour, "NO") ? "grid_day" : "grid_night";
    }
    const high = { ...HIGH, ...this.plan.high };
    const within = covers({ ...high, ...DAYS[high.days] }, day, hour, "SE");
    return within && this.rates.applies("transfer_high", day) ? "transfer_high" : "transfer";
  }

  /**
   * The lines for `kWh` drawn in the hour or quarter that begins at `time`, when the month has drawn
   * `before`. Kroner are NaN where `spot` is needed and is NaN.
   * @type {(time: number, kWh: number, spot: number, before?: number) => Lines}
   */
  lines(time, kWh, spot, before = 0) {
    const [day, clock] = localTime(time, MARKET_ZONE).split("T");
    const scheme = this.rates.scheme(day);
    /** @param {string} name */
    const kroner = (name) => this.rates.value(name, day) / 100;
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
    const cap = this.norway ? this.rates.value("cap", day) : 0;
    const capped = Math.max(0, Math.min(kWh, cap - before));
    // Under Norgespris the spot price cancels out, so it is not missed.
    const flat = scheme === "norgespris" && Number.isNaN(spot) ? capped : 0;
    if (scheme !== "fixed") add("spot", kWh - flat, spot);
    charge(scheme === "fixed" ? "fixed_price" : "markup");
    if (flat) add("norgespris_price", flat, kroner("norgespris_price"));
    else if (scheme === "norgespris") add("norgespris", capped, kroner("norgespris_price") - spot);
    else if (this.norway && !this.plan.cabin)
      add("support", capped, -kroner("share") * Math.max(0, spot - kroner("threshold")));
    const taxes = this.norway ? ["elavgift", "enova"] : ["energy_tax"];
    charge(this.#gridRate(day, Number(clock.slice(0, 2))), ...taxes);
    return lines;
  }

  /** The spot price that is paid in an hour, or NaN. @type {(time: number, prices: Prices, month?: Prices) => number} */
  paid(time, prices, month = prices) {
    const spot = prices.get(time) ?? NaN;
    const monthly = this.rates.scheme(localDay(time, MARKET_ZONE)) === "monthly_mean";
    return monthly && !Number.isNaN(spot) ? meanOf([...month.values()]) : spot;
  }

  /** The full price of one more kWh, or NaN. @type {(time: number, spot: number, before?: number) => number} */
  price(time, spot, before) {
    const total = totalOf(this.lines(time, 1, spot, before));
    return this.#priceless(localDay(time, MARKET_ZONE)) ? NaN : total;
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
      const kroner = this.#priceless(localDay(time, MARKET_ZONE)) ? NaN : totalOf(lines);
      return { time, local, lines, kroner };
    });
  }

  /** The kW that it goes by, and kroner without VAT or NaN. @type {(day: string, hours: Row[], peaks: Peaks) => number[]} */
  #capacity(day, hours, peaks) {
    const { value = [], steps = [], method, tiesDown } = this.rates.find("capacity", day) ?? {};
    const kW = method ? basisOf(hours, method, peaks.discarded) : Number(peaks.mean) / 1000;
    const prices = [value].flat();
    if (prices.length !== steps.length + 1) {
      if (this.rates.applies("grid_fee", day))
        delete this.doubts.capacity; // in its place
      else this.doubts.capacity = method ?? "unset";
      return [kW, NaN];
    }
    const passed = steps.filter((limit) => (tiesDown ? limit < kW : limit <= kW));
    return [kW, Number.isNaN(kW) ? NaN : prices[passed.length]];
  }

  /** @type {(day: string, hours: Row[], peaks: Peaks) => Lines} */
  #fees(day, hours, peaks) {
    /** @type {Lines} */
    const lines = {};
    /** @type {(name: string, amount?: number, price?: number) => void} */
    const add = (name, amount = 0, price = this.rates.value(name, day) * (amount || 1)) => {
      const kroner = price * (1 + this.rates.value("vat", day) / 100);
      if (!Number.isNaN(kroner)) lines[name] = { amount, kroner };
    };
    add("supplier_fee");
    if (!this.norway || this.rates.applies("grid_fee", day)) add("grid_fee");
    if (this.norway) add("capacity", ...this.#capacity(day, hours, peaks));
    else if (peaks.mean) add("power_fee", peaks.mean / 1000);
    return lines;
  }

  /**
   * A month's bill: its `lines` in whole øre, their `total`, whether that is `whole`, each hour's
   * cost, and the days that lack a spot price that they need.
   * @param {Row[]} hours
   * @param {Peaks} peaks
   * @param {Prices} prices
   */
  bill(hours, peaks, prices) {
    const costs = this.costs(hours, prices);
    const last = hours.at(-1)?.local;
    const fees = last ? [{ local: last, lines: this.#fees(last.slice(0, 10), hours, peaks) }] : [];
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
    const priced = costs.every(({ kroner }) => !Number.isNaN(kroner));
    const whole = priced && (!this.norway || "capacity" in lines || "grid_fee" in lines);
    return { lines, total: totalOf(lines), whole, hours: costs, unpriced };
  }
}
