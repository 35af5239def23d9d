// Spot prices by the hour, fetched by the browser a day at a time and kept in it. No DOM.
import { HOUR, addDays, startOf } from "./calendar.js";

// By the price area's country. The stick's Content-Security-Policy names the same hosts.
export const SERVICES = {
  NO: { host: "www.hvakosterstrommen.no", column: "NOK_per_kWh" },
  SE: { host: "www.elprisetjustnu.se", column: "SEK_per_kWh" },
};
const MARKET_ZONE = "Europe/Oslo";
const RETRY_MS = 60000;
const failed = {}; // by day, or by host for a service that does not answer: the cause, and when
const coming = {}; // the downloads under way, which callers share

// The mean of each hour. Only a whole day will do: this throws "partial" or "nonsense".
export function hourly(rows, day, column) {
  const sound = (row) => typeof row?.[column] === "number" && Math.abs(row[column]) < 1000;
  if (!Array.isArray(rows) || !rows.every(sound)) throw "nonsense";
  const byTime = new Map(rows.map((row) => [Date.parse(row.time_start), row[column]]));
  const [start, end] = [day, addDays(day, 1)].map((one) => startOf(one, MARKET_ZONE));
  const times = [...byTime.keys()];
  if (byTime.size < rows.length || !times.every((time) => start <= time && time < end))
    throw "nonsense";
  const parts = times.some((time) => time % HOUR) ? 4 : 1;
  return Array.from({ length: (end - start) / HOUR }, (_, hour) => {
    const prices = Array.from({ length: parts }, (_, part) =>
      byTime.get(start + (hour + part / parts) * HOUR),
    );
    if (prices.includes(undefined)) throw "partial";
    return prices.reduce((total, price) => total + price) / parts;
  });
}

// For the demo, which has no network: dear mornings and evenings, and days that differ.
function madeUp(day) {
  const level = 0.9 + 0.5 * Math.sin(Date.parse(day) / HOUR / 41);
  const count = (startOf(addDays(day, 1), MARKET_ZONE) - startOf(day, MARKET_ZONE)) / HOUR;
  const shape = (hour) => 1 + 0.3 * Math.sin((hour - 5) / 1.6) + 0.2 * Math.sin((hour - 7) / 3.8);
  return Array.from({ length: count }, (_, hour) => level * shape(hour));
}

async function download({ host, column }, area, day) {
  const address = `https://${host}/api/v1/prices/${day.replace("-", "/")}_${area}.json`;
  const options = { signal: AbortSignal.timeout(10000), referrerPolicy: "no-referrer" };
  // A page cannot tell a service that refuses it from one that is not there.
  const reply = await fetch(address, options).catch(() => Promise.reject("price_unreachable"));
  if (!reply.ok) throw reply.status === 404 ? "unpublished" : "price_refusing";
  return hourly(await reply.json().catch(() => null), day, column);
}

async function ofDay(plan, day) {
  if (plan.madeUp) return madeUp(day);
  const service = SERVICES[plan.area.slice(0, 2)];
  const name = `spot ${plan.area} ${day}`;
  if (localStorage[name]) return JSON.parse(localStorage[name]);
  for (const earlier of [failed[name], failed[service.host]]) {
    if (Date.now() - earlier?.at < RETRY_MS) throw earlier.cause;
  }
  let prices;
  try {
    coming[name] ??= download(service, plan.area, day).finally(() => delete coming[name]);
    prices = await coming[name];
  } catch (cause) {
    if (Date.now() - failed[name]?.at < RETRY_MS) throw cause; // another caller has noted it
    // One such day may be a stray; but waiting out every day of a month would take minutes.
    const again = cause === "price_unreachable" && Date.now() - failed.latest < RETRY_MS;
    failed.latest = cause === "price_unreachable" ? Date.now() : 0;
    failed[again ? service.host : name] = { cause, at: Date.now() };
    throw cause;
  }
  failed.latest = 0;
  try {
    localStorage[name] = JSON.stringify(prices);
  } catch {} // the browser's store is full, so they are fetched again next time
  return prices;
}

// `prices` by each hour's start, without VAT, and for each day without them the cause, in `missing`.
export async function spotPrices(plan, days) {
  const [prices, missing] = [new Map(), {}];
  for (const day of days) {
    try {
      const start = startOf(day, MARKET_ZONE);
      (await ofDay(plan, day)).forEach((price, hour) => prices.set(start + hour * HOUR, price));
    } catch (cause) {
      if (cause instanceof Error) throw cause;
      missing[day] = cause;
    }
  }
  return { prices, missing };
}
