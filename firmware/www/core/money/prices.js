// Spot prices by the hour, fetched by the browser a day at a time and kept in it. No DOM.
import { addDays, HOUR, hoursOfDay, MARKET_ZONE, startOf } from "../calendar.js";
import { recall, remember } from "../storage.js";

/** @import { Plan } from "./plan.js" */

// By the price area's country. The stick's Content-Security-Policy names the same hosts.
/** @type {Record<string, { host: string, column: string }>} */
export const SERVICES = {
  NO: { host: "www.hvakosterstrommen.no", column: "NOK_per_kWh" },
  SE: { host: "www.elprisetjustnu.se", column: "SEK_per_kWh" },
};
const RETRY_MS = 60000;
/** @type {Partial<Record<string, { cause: string, at: number }>>} by day, or by host for a service that does not answer */
const failed = {};
/** @type {Partial<Record<string, Promise<number[]>>>} the downloads, which callers share */
const downloads = {};
/** When the latest download found no service, or else 0. */
let unanswered = 0;

/** A day has no prices. The message is the key of the words for why. */
class Missing extends Error {}

/** The mean of each hour. Only a whole day will do. @type {(rows: unknown, day: string, column: string) => number[]} */
export function hourly(rows, day, column) {
  /** @param {Values} [row] */
  const sound = (row) => typeof row?.[column] === "number" && Math.abs(row[column]) < 1000;
  if (!Array.isArray(rows) || !rows.every(sound)) throw new Missing("nonsense");
  const byTime = new Map(rows.map((row) => [Date.parse(row.time_start), row[column]]));
  const [start, end] = [day, addDays(day, 1)].map((one) => startOf(one, MARKET_ZONE));
  const times = [...byTime.keys()];
  if (byTime.size < rows.length || !times.every((time) => start <= time && time < end)) {
    throw new Missing("nonsense");
  }
  const length = times.some((time) => time % HOUR) ? 4 : 1;
  return hoursOfDay(day, MARKET_ZONE).map((hour) => {
    const prices = Array.from({ length }, (_, part) => byTime.get(hour + (part / length) * HOUR));
    if (prices.includes(undefined)) throw new Missing("partial");
    return prices.reduce((total, price) => total + price) / length;
  });
}

/** For the demo, which has no network: dear mornings and evenings, and days that differ. @param {string} day */
function madeUp(day) {
  const level = 0.9 + 0.5 * Math.sin(Date.parse(day) / HOUR / 41);
  /** @param {number} hour */
  const shape = (hour) => 1 + 0.3 * Math.sin((hour - 5) / 1.6) + 0.2 * Math.sin((hour - 7) / 3.8);
  return hoursOfDay(day, MARKET_ZONE).map((_, hour) => level * shape(hour));
}

/** @type {(area: string, day: string) => Promise<number[]>} */
async function download(area, day) {
  const { host, column } = SERVICES[area.slice(0, 2)];
  const address = `https://${host}/api/v1/prices/${day.replace("-", "/")}_${area}.json`;
  const signal = AbortSignal.timeout(10000);
  // A page cannot tell a service that refuses it from one that is not there.
  const reply = await fetch(address, { signal, referrerPolicy: "no-referrer" }).catch(() => {});
  // One such day may be a stray. But waiting out every day of a month would take minutes.
  if (!reply && Date.now() - unanswered < RETRY_MS) {
    failed[host] = { cause: "price_unreachable", at: Date.now() };
  }
  unanswered = reply ? 0 : Date.now();
  if (!reply) throw new Missing("price_unreachable");
  if (!reply.ok) throw new Missing(reply.status === 404 ? "unpublished" : "price_refusing");
  return hourly(await reply.json().catch(() => null), day, column);
}

/** @type {(area: string, day: string) => Promise<number[]>} */
async function ofDay(area, day) {
  const name = `spot ${area} ${day}`;
  const kept = recall("localStorage", name);
  if (kept) return JSON.parse(kept);
  for (const earlier of downloads[name]
    ? []
    : [failed[name], failed[SERVICES[area.slice(0, 2)].host]]) {
    if (earlier && Date.now() - earlier.at < RETRY_MS) throw new Missing(earlier.cause);
  }
  downloads[name] ??= download(area, day).catch((failure) => {
    delete downloads[name];
    failed[name] = { cause: failure.message, at: Date.now() };
    throw failure;
  });
  const prices = await downloads[name];
  remember("localStorage", name, JSON.stringify(prices));
  return prices;
}

/**
 * `prices` by each hour's start, without VAT, and for each day without them the cause, in `missing`.
 * @param {Plan} plan
 * @param {string[]} days
 * @param {string} today
 * @param {Progress} progress
 */
export async function spotPrices(plan, days, today, progress) {
  /** @type {Map<number, number>} */
  const prices = new Map();
  /** @type {Partial<Record<string, string>>} */
  const missing = {};
  for (const [at, day] of days.entries()) {
    progress(at / days.length);
    try {
      const found = plan.madeUp ? madeUp(day) : await ofDay(plan.area, day);
      const start = startOf(day, MARKET_ZONE);
      for (const [hour, price] of found.entries()) prices.set(start + hour * HOUR, price);
    } catch (failure) {
      if (!(failure instanceof Missing)) throw failure;
      const overdue = failure.message === "unpublished" && day <= today;
      missing[day] = overdue ? "never_published" : failure.message;
    }
  }
  return { prices, missing };
}

/** The hours to star: the three cheapest and their equals, unless all are equal. @type {(prices: number[]) => boolean[]} */
export function cheapest(prices) {
  const printed = prices.map((price) => Math.round(Number(price.toFixed(6)) * 100));
  const ranked = [...printed].sort((a, b) => a - b);
  return printed.map((price) => price <= ranked[2] && price < Math.max(...printed));
}
