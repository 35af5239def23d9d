// Gathers what a month's bill needs: its hours and peaks from the stick, and its spot prices.
import { Tariff } from "./bill.js";
import { addDays, lastDay, localDay } from "./calendar.js";
import { api, number, stick, zone } from "./core.js";
import { historyVersion } from "./dashboard-totals.js";
import { spotPrices } from "./prices.js";

const fromStick = {};

export const today = () => localDay(stick.status.time, zone());
export const kroner = (amount) => number(amount, 2) + "\u00a0kr";

// Nothing is fetched until it has a price area.
export function plan() {
  try {
    const stored = JSON.parse(stick.settings.price_plan);
    return /^(NO[1-5]|SE[1-4])$/.test(stored.area) ? stored : {};
  } catch {
    return {};
  }
}

export const tariff = (changes) =>
  new Tariff({ ...plan(), ...changes }, stick.settings.grid_company);

export async function gather(month) {
  const version = [historyVersion(), JSON.stringify(stick.settings)].join();
  if (fromStick[month]?.version !== version) {
    const { rows } = await api(`history?period=hour&from=${month}-01&to=${lastDay(month)}`);
    fromStick[month] = { version, hours: rows, peaks: await api("peaks?month=" + month) };
  }
  const days = [];
  const end = fromStick[month].hours.length ? [lastDay(month), today()].sort()[0] : "";
  for (let day = month + "-01"; day <= end; day = addDays(day, 1)) days.push(day);
  return { ...fromStick[month], ...(await spotPrices(plan(), days)) };
}

// Gives each of the history chart's bars its `kroner`, which are NaN if a price is missing. Only a
// month's bar holds the monthly fees.
export async function price(bars, period) {
  const filled = bars.filter((bar) => bar.hours);
  for (const month of new Set(filled.map((bar) => bar.local.slice(0, 7)))) {
    const { hours, peaks, prices } = await gather(month);
    const bill = tariff().bill(hours, peaks, prices);
    for (const bar of filled.filter((one) => one.local.startsWith(month))) {
      const within = (hour) =>
        period === "hour" ? hour.time === bar.time : hour.local.startsWith(bar.local);
      const cost = bill.hours.filter(within).reduce((total, hour) => total + hour.kroner, 0);
      bar.kroner = period === "month" && !Number.isNaN(cost) ? bill.total : cost;
    }
  }
}
