// Gathers what a month's bill needs: its hours and peaks from the stick, and its spot prices.
import { addDays, lastDay } from "../calendar.js";
import { withEarlier } from "../grid/earlier.js";
import { peaksOf, rows, sum, today } from "../history.js";
import { warning } from "../parts.js";
import { settings } from "../stick.js";
import { tag } from "../view.js";
import { number, words } from "../words.js";
import { Tariff } from "./bill.js";
import { readPlan } from "./plan.js";
import { spotPrices } from "./prices.js";
import { TEXTS } from "./texts.js";

const { name } = words(TEXTS);
const DAYS_AT_ONCE = 8; // live power waits while the stick sends them

/** Nothing is fetched until it has a price area. */
export const plan = () => readPlan(settings().price_plan ?? "").plan;
/** @param {number} amount */
export const kroner = (amount) => `${number(amount, 2)}\u00a0kr`;
/** @param {string} [scheme] another contract than the owner's */
export function tariff(scheme) {
  const chosen = scheme ? withEarlier({ ...plan(), scheme }, "scheme", []) : plan();
  return new Tariff(chosen, settings().grid_company, settings().tariff_steps);
}

/** What a cost leaves out or may have wrong. @type {(doubts: Tariff["doubts"]) => Content} */
export function doubtsOf(doubts) {
  const { area, lowerTax } = plan();
  const told = [...new Set(Object.values(doubts))].sort().map((kind) => {
    const names = Object.keys(doubts).filter((rate) => doubts[rate] === kind);
    const said = name(kind, names.map((rate) => name(rate)).join(", "));
    return kind === "proposed" ? tag("p", said) : warning(said);
  });
  return [told, warning(/SE[12]/.test(area) && lowerTax === undefined && name("tax_unasked"))];
}

/** @param {string} month @param {Progress} progress */
export async function gather(month, progress) {
  const days = [];
  for (let day = `${month}-01`; day <= lastDay(month) && day <= today(); day = addDays(day, 1)) {
    days.push(day);
  }
  /** @type {Row[]} */
  const hours = [];
  for (let at = 0; at < days.length; at += DAYS_AT_ONCE) {
    progress((0.7 * at) / days.length);
    hours.push(...(await rows("hour", days[at], days[at + DAYS_AT_ONCE - 1] ?? days.at(-1))));
  }
  const peaks = hours.length ? await peaksOf(month) : {};
  const wanted = hours.length || days.includes(today()) ? days : [];
  const spot = await spotPrices(plan(), wanted, today(), (share) => progress(0.7 + 0.3 * share));
  return { hours, peaks, ...spot };
}

/**
 * The kroner of each of the history chart's bars, which are NaN if a price is missing. Only a
 * month's bar holds the monthly fees.
 * @param {{ time: number, local: string, hours: number }[]} bars
 * @param {Period} period
 * @param {Progress} progress
 */
export async function price(bars, period, progress) {
  const filled = bars.filter((bar) => bar.hours);
  const months = [...new Set(filled.map((bar) => bar.local.slice(0, 7)))];
  const rules = tariff();
  /** @type {Map<number, number>} by the bar's time */
  const amounts = new Map();
  for (const [at, month] of months.entries()) {
    const { hours, peaks, prices } = await gather(month, (share) =>
      progress((at + share) / months.length),
    );
    const bill = period === "month" ? rules.bill(hours, peaks, prices) : undefined;
    const costs = bill?.hours ?? rules.costs(hours, prices);
    for (const bar of filled.filter((one) => one.local.startsWith(month))) {
      const own = costs.filter((hour) =>
        period === "hour" ? hour.time === bar.time : hour.local.startsWith(bar.local),
      );
      const cost = sum(own.map((hour) => hour.kroner));
      amounts.set(bar.time, bill && !Number.isNaN(cost) ? bill.total : cost);
    }
  }
  return { amounts, doubts: rules.doubts };
}
