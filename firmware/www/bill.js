// What electricity costs in Norway and Sweden, from a plan, hours and spot prices. No DOM.
//
// A plan has `area`, `scheme`, `region` (south, north or finnmark), `cabin`, and the owner's own
// `rates`. A rate is a list of [first date, value], in øre a kWh or kroner a month without VAT. A
// third item is the last date for which it is known to hold.
import { HOUR, addDays, localTime } from "./calendar.js";
import { COMPANIES } from "./companies.js";

export const SCHEMES = {
  NO: ["support", "norgespris", "fixed"],
  SE: ["hourly", "quarterly", "monthly_mean", "fixed"],
};
const END = "2026-12-31";
const ALWAYS = "2025-01-01";
const SUPPLIER = { markup: [], supplier_fee: [], fixed_price: [] };
const RATES = {
  NO: {
    ...SUPPLIER,
    norgespris_price: [["2025-10-01", 40, END]],
    threshold: [
      [ALWAYS, 75],
      ["2026-01-01", 77, END],
    ],
    share: [[ALWAYS, 90, "2029-12-31"]],
    cap: [[ALWAYS, 5000]],
    grid_day: [],
    grid_night: [],
    capacity: [],
    elavgift: [
      ["2025-12-01", 12.53],
      ["2026-01-01", 7.13, END],
    ],
    enova: [[ALWAYS, 1]],
    vat: [[ALWAYS, 25]],
  },
  SE: {
    ...SUPPLIER,
    transfer: [],
    grid_fee: [],
    power_fee: [],
    energy_tax: [["2026-01-01", 36, END]],
    vat: [[ALWAYS, 25]],
  },
};
const ZONE = "Europe/Oslo";
const HOLIDAYS = ["01-01", "05-01", "05-17", "12-25", "12-26"];
const AROUND_EASTER = [-3, -2, 0, 1, 39, 49, 50];

// Gauss's rule, which holds from 1900 to 2099.
function easter(year) {
  let moon = (19 * (year % 19) + 24) % 30;
  if (moon === 29 || (moon === 28 && year % 19 > 10)) moon -= 1;
  const full = addDays(year + "-03-21", moon);
  return addDays(full, 7 - new Date(full).getUTCDay());
}

export class Tariff {
  constructor(plan, company) {
    this.plan = plan;
    this.norway = plan.area.startsWith("NO");
    this.company = (this.norway && COMPANIES[company]) || {};
    this.doubts = {}; // by rate that was used: "unset", "early" or "expired"
    const known = { ...RATES[plan.area.slice(0, 2)] };
    ["grid_day", "grid_night", "capacity"].forEach((name, at) => {
      if (this.company.rates)
        known[name] = this.company.rates.map((rate) => [rate[0], rate[at + 1]]);
    });
    if (this.norway && plan.cabin) known.cap = [[ALWAYS, 1000]];
    if (this.norway && /north|finnmark/.test(plan.region)) known.vat = [[ALWAYS, 0]];
    if (this.norway && plan.region === "finnmark") known.elavgift = [[ALWAYS, 0]];
    // Of two with the same date, the owner's comes later, and so counts.
    const merged = (name) =>
      [...known[name], ...(plan.rates?.[name] ?? [])].sort((a, b) => a[0].localeCompare(b[0]));
    this.rates = Object.fromEntries(Object.keys(known).map((name) => [name, merged(name)]));
  }

  // Outside its dates, a rate's nearest value stands in.
  rate(name, day) {
    const list = this.rates[name];
    const [from, value, until] = list.findLast((entry) => entry[0] <= day) ?? list[0] ?? [];
    if (!from || day < from || day > until) {
      this.doubts[name] = !from ? "unset" : day < from ? "early" : "expired";
    }
    return value;
  }

  byDay(day, hour) {
    const { days = this.plan.days ?? "working_days", daysOff = [] } = this.company;
    const sinceEaster = (Date.parse(day) - Date.parse(easter(Number(day.slice(0, 4))))) / HOUR / 24;
    const holiday =
      [...HOLIDAYS, ...daysOff].includes(day.slice(5)) || AROUND_EASTER.includes(sinceEaster);
    const weekday = new Date(day).getUTCDay() % 6 > 0;
    return (
      hour >= 6 && hour < 22 && (days === "all" || (weekday && (days === "weekdays" || !holiday)))
    );
  }

  // The lines for `kWh` drawn in the hour or quarter that begins at `time`, each as [kWh, kroner with
  // VAT], when the month has drawn `before`. Kroner are NaN where `spot` is needed and is undefined.
  lines(time, kWh, spot, before = 0) {
    const { scheme, cabin } = this.plan;
    const [day, clock] = localTime(time, ZONE).split(" ");
    const kroner = (name) => this.rate(name, day) / 100;
    const lines = {};
    const add = (name, amount, price) => {
      if (amount) lines[name] = [amount, amount * price * (1 + kroner("vat"))];
    };
    const charge = (name) => this.rate(name, day) === undefined || add(name, kWh, kroner(name));
    const capped = this.norway ? Math.max(0, Math.min(kWh, this.rate("cap", day) - before)) : 0;
    // Under Norgespris the spot price cancels out, so it is not missed.
    const flat = scheme === "norgespris" && spot === undefined ? capped : 0;
    if (scheme === "fixed") charge("fixed_price");
    else {
      add("spot", kWh - flat, spot);
      charge("markup");
    }
    if (!this.norway) {
      ["transfer", "energy_tax"].forEach(charge);
      return lines;
    }
    if (flat) add("norgespris_price", flat, kroner("norgespris_price"));
    else if (scheme === "norgespris") add("norgespris", capped, kroner("norgespris_price") - spot);
    else if (!cabin)
      add("support", capped, -kroner("share") * Math.max(0, spot - kroner("threshold")));
    [this.byDay(day, parseInt(clock)) ? "grid_day" : "grid_night", "elavgift", "enova"].forEach(
      charge,
    );
    return lines;
  }

  // The full price of one more kWh; NaN if it is not known.
  price(time, spot, before) {
    return Object.values(this.lines(time, 1, spot, before)).reduce(
      (total, line) => total + line[1],
      0,
    );
  }

  // A month's bill from its `hours`, as the history gives them, its `peaks`, and its spot `prices`.
  // Gives `lines` and their `total`, each hour's cost, and the days that lack a price that they need.
  bill(hours, peaks, prices) {
    const mean = [...prices.values()].reduce((total, price) => total + price, 0) / prices.size;
    const bill = { lines: {}, total: 0, hours: [], unpriced: new Set() };
    const enter = (name, amount, kroner) => {
      const line = (bill.lines[name] ??= { amount: 0, kroner: 0 });
      line.amount += amount;
      line.kroner += kroner;
      bill.total += kroner;
    };
    let before = 0;
    for (const { start, local, energy_import, energy_export } of hours) {
      const [time, kWh] = [Date.parse(start), energy_import / 1000];
      const spot = prices.get(time);
      const paid = this.plan.scheme === "monthly_mean" && spot !== undefined ? mean : spot;
      const lines = this.lines(time, kWh, paid, before);
      if (energy_export) lines.export = [energy_export / 1000, (-energy_export / 1000) * spot];
      const hour = { time, local, kroner: 0 };
      for (const [name, [amount, kroner]] of Object.entries(lines)) {
        if (Number.isNaN(kroner)) bill.unpriced.add(local.slice(0, 10));
        else enter(name, amount, kroner);
        hour.kroner += kroner;
      }
      bill.hours.push(hour);
      before += kWh;
    }
    const day = hours.at(-1)?.local.slice(0, 10);
    const monthly = (name, amount, price) => {
      if (price === undefined) this.doubts[name] = "unset";
      else enter(name, amount, price * (amount || 1) * (1 + this.rate("vat", day) / 100));
    };
    for (const name of day ? ["supplier_fee", ...(this.norway ? [] : ["grid_fee"])] : []) {
      monthly(name, 0, this.rate(name, day));
    }
    if (day && this.norway && peaks.step)
      monthly("capacity", 0, this.rate("capacity", day)?.[peaks.step - 1]);
    if (day && !this.norway && peaks.mean)
      monthly("power_fee", peaks.mean / 1000, this.rate("power_fee", day));
    return bill;
  }
}
