// Which contract, grid company and rates hold on a day, and what is in doubt about them.
import { addDays } from "../calendar.js";
import { COMPANIES, SOURCE } from "../grid/companies.js";
import { heldOn } from "../grid/earlier.js";
import { KNOWN, YEARLY } from "./known.js";
import { countryOf, schemesOf } from "./plan.js";

/**
 * @import { Plan } from "./plan.js"
 * @typedef {"unset" | "early" | "expired" | "proposed" | Method} Doubt
 */

/** @param {string} day */
const yearEnd = (day) => `${day.slice(0, 4)}-12-31`;

/** One that has no last day is known until the New Year after the data. @type {(tariff: GridTariff) => Record<string, Rate>} */
function ratesOf({ from, until, day, night, yearly = [], ...rest }) {
  const dates = { from, until: until ?? yearEnd([from, SOURCE.date].sort()[1]) };
  return {
    grid_day: { ...dates, value: day },
    grid_night: { ...dates, value: night },
    capacity: { ...dates, ...rest, value: yearly.map((kroner) => kroner / 12) },
  };
}

export class Rates {
  /** @type {Record<string, Doubt>} by each rate that was used in doubt */
  doubts = {};
  /** @type {Record<string, Record<string, Rate[]>>} by the first day of each company's time */
  #lists = {};
  #plan;
  #company;
  #steps;

  /**
   * @param {Plan} plan
   * @param {string} company the present one
   * @param {number[]} steps the stick's, in W. Plans of earlier releases have prices for them
   */
  constructor(plan, company, steps) {
    this.#plan = plan;
    this.#company = company;
    this.#steps = steps.map((watts) => watts / 1000);
    this.country = countryOf(plan.area);
  }

  /** @param {string} day */
  scheme(day) {
    return heldOn(this.#plan, "scheme", day, this.#plan.scheme ?? schemesOf(this.#plan.area)[0]);
  }

  /** @param {string} day */
  company(day) {
    const key = heldOn(this.#plan, "company", day, this.#company);
    return this.country === "NO" && Object.hasOwn(COMPANIES, key) ? COMPANIES[key] : undefined;
  }

  /** @param {string} day */
  #tariffs(day) {
    const { tariffs = [], cabins = tariffs } = this.company(day) ?? {};
    return this.#plan.cabin ? cabins : tariffs;
  }

  /** The grid company's, or the nearest to that day. @param {string} day */
  tariff(day) {
    return this.#tariffs(day).findLast(({ from }) => from <= day) ?? this.#tariffs(day).at(0);
  }

  /** @type {(name: string) => Rate[]} */
  #own(name) {
    const { rates = {} } = this.#plan;
    return (rates[name] ?? []).map(([from, value, last]) => {
      const steps = rates.capacity_steps?.find(([day]) => day === from)?.[1] ?? this.#steps;
      const until = last ?? (YEARLY.test(name) ? yearEnd(from) : undefined);
      return { from, until, value, steps: [steps].flat(), own: true, ends: Boolean(last) };
    });
  }

  /** Each rate's values in order, with the grid company of that day. @param {string} day */
  lists(day) {
    const left = this.#plan.earlier?.company?.findLast(([until]) => until < day)?.[0];
    const since = left ? addDays(left, 1) : "";
    this.#lists[since] ??= Object.fromEntries(
      Object.entries(KNOWN[this.country](this.#plan)).map(([name, known]) => {
        const grid = this.#tariffs(day).flatMap((tariff) => ratesOf(tariff)[name] ?? []);
        // What the owner entered for another company is no longer true.
        const own = this.#own(name).filter(({ from }) => !grid.length || from >= since);
        // Of two with the same date, the owner's comes later, and so counts.
        return [name, [...known, ...grid, ...own].sort((a, b) => a.from.localeCompare(b.from))];
      }),
    );
    return this.#lists[since];
  }

  /** Of a rate that need not be paid: whether it has begun and not been ended. @type {(name: string, day: string) => boolean} */
  applies(name, day) {
    const { ends, until = day } = this.#latest(name, day) ?? { ends: true, until: "" };
    return !ends || day <= until;
  }

  /** @type {(name: string, day: string) => Rate | undefined} */
  #latest(name, day) {
    return this.lists(day)[name].findLast(({ from }) => from <= day);
  }

  /** Outside its dates, the nearest stands in. @type {(name: string, day: string) => Rate | undefined} */
  find(name, day) {
    const rate = this.#latest(name, day) ?? this.lists(day)[name].at(0);
    if (!rate) this.doubts[name] = "unset";
    else if (day < rate.from) this.doubts[name] = "early";
    else if (day > (rate.until ?? day)) this.doubts[name] = "expired";
    else if (rate.proposed) this.doubts[name] ??= "proposed";
    return rate;
  }

  /** NaN if it is not set. @type {(name: string, day: string) => number} */
  value(name, day) {
    const { value = NaN } = this.find(name, day) ?? {};
    return Array.isArray(value) ? value[Number(day.slice(5, 7)) - 1] : value;
  }
}
