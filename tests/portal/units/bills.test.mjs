// Whole bills. Each truth is arithmetic on the company's published prices and a count of hours.
import assert from "node:assert/strict";
import test from "node:test";
import { addDays, hoursOfDay, lastDay, localTime } from "../../../firmware/www/core/calendar.js";
import { COMPANIES } from "../../../firmware/www/core/grid/companies.js";
import { changed } from "../../../firmware/www/core/grid/earlier.js";
import { Tariff } from "../../../firmware/www/core/money/bill.js";
import { readPlan } from "../../../firmware/www/core/money/plan.js";

const OSLO = "Europe/Oslo";
const VAT = 1.25;
const SOUTH = { area: "NO1", scheme: "support" };
/** 9 kWh more in two nights, so that the peaks are 8, 3 and 1 kW. */
const peaked = (local) => ({ "01T03:00": 8000, "02T03:00": 3000 })[local.slice(8)] ?? 1000;

/** With 1 kWh and a spot price of 1 kr in each hour, unless `wh` says otherwise. */
function bill(plan, company, span, { peaks = {}, guessed, wh = () => 1000, steps } = {}) {
  const [first, last] = span.length === 7 ? [`${span}-01`, lastDay(span)] : [span, span];
  const times = [];
  for (let day = first; day <= last; day = addDays(day, 1)) times.push(...hoursOfDay(day, OSLO));
  const hours = times.map((time) => {
    const local = localTime(time, OSLO);
    return { time, local, energy_import: wh(local), guessed: guessed?.[local] };
  });
  const rules = new Tariff(plan, company, steps);
  return { ...rules.bill(hours, peaks, new Map(times.map((time) => [time, 1]))), ...rules };
}

/** Each line is within half an øre of its truth, which is without VAT. */
function costs({ lines }, truths) {
  for (const [name, truth] of Object.entries(truths)) {
    const found = lines[name]?.kroner;
    assert.ok(Math.abs(found - truth * VAT) < 0.00501, `${name} is ${found}, not ${truth * VAT}`);
  }
}

test("BKK's invoice for April 2026", () => {
  // 19 working days, since 2, 3 and 6 April are holidays.
  const byDay = ([, , day, hour]) =>
    hour >= 6 && hour < 22 && ![2, 3, 4, 5, 6, 11, 12, 18, 19, 25, 26].includes(day);
  const peaks = { "2026-04-07T17:00": 5939, "2026-04-08T17:00": 4779, "2026-04-09T17:00": 4262 };
  const [day, night] = [(620829 - 5939 - 4779 - 4262) / 301, 760998 / 416];
  const wh = (local) => peaks[local] ?? (byDay(local.split(/\D/).map(Number)) ? day : night);
  const { lines } = bill(SOUTH, "bkk", "2026-04", { wh });
  const invoice = { grid_day: 223.26, grid_night: 99.88, elavgift: 123.16, enova: 17.28 };
  for (const [name, kroner] of Object.entries({ ...invoice, capacity: 250 })) {
    assert.ok(Math.abs(lines[name].kroner - kroner) < 0.011, name);
  }
});

// Øre by day and otherwise, how many hours are by day, and kroner a year at 4 kW or 8 kW.
const KINDS = {
  "one price": ["lede", "2026-11", 11.41, 11.41, 30 * 16, 2580],
  "day and night, all week": ["arva", "2026-11", 23.1, 11.6, 30 * 16, 2412],
  "weekdays, holidays too": ["fagne", "2026-12", 28, 20, 23 * 16, 3456],
  "working days": ["elvia", "2026-12", 28.99, 16.99, 22 * 16, 2400],
  "working days, with more days off": ["bkk", "2026-12", 28.77, 10.5, 20 * 16, 2400],
  "an earlier rate": ["elvia", "2026-06", 20.99, 12.99, 22 * 16, 1824],
  "seasons, in winter": ["denett", "2026-11", 31.4, 28.4, 30 * 16, 4428],
  "seasons, in summer": ["denett", "2026-09", 26.6, 23.6, 30 * 16, 4428],
  "Fridays only": ["vang", "2025-12", 20, 10, 4 * 16, 6600],
  "a day that ends at 23": ["lysna", "2026-11", 32, 26, 30 * 17, 4377.6],
  "one peak, where a tie goes down": ["soraurdalenergi", "2026-11", 25.52, 25.52, 30 * 16, 6240],
};
for (const [kind, [company, month, day, night, hours, yearly]] of Object.entries(KINDS)) {
  test(`${company} has ${kind}`, () => {
    const found = bill(SOUTH, company, month, { wh: peaked });
    const rest = 24 * Number(lastDay(month).slice(8)) - hours + 9;
    const energy = { grid_day: (hours * day) / 100, grid_night: (rest * night) / 100 };
    costs(found, { ...energy, capacity: yearly / 12 });
    assert.deepEqual(found.doubts, { markup: "unset", supplier_fee: "unset" });
  });
}

test("a holiday home has its own tariff where there is one", () => {
  costs(bill({ ...SOUTH, cabin: true }, "midtnett", "2026-11"), { capacity: 3168 / 12 });
  costs(bill(SOUTH, "midtnett", "2026-11"), { capacity: 2640 / 12 });
});

test("a method that the stick cannot follow is named, until the owner enters the fee", () => {
  const methods = { alut: "by_fuse", fjellnett: "by_weeks", tinfos: "unknown_method" };
  for (const [company, method] of Object.entries(methods)) {
    const { lines, doubts, whole } = bill(SOUTH, company, "2026-11");
    assert.deepEqual([lines.capacity, doubts.capacity, whole], [undefined, method, false]);
  }
  const own = bill({ ...SOUTH, rates: { grid_fee: [["2026-01-01", 290]] } }, "alut", "2026-11");
  costs(own, { grid_fee: 290, grid_day: 480 * 0.121 });
  assert.deepEqual([own.doubts.capacity, own.whole], [undefined, true]);
});

test("each company gives a bill for the demo's month, or says why not", () => {
  const without = Object.keys(COMPANIES).filter((company) => {
    const { total, whole, doubts, lines } = bill(SOUTH, company, "2027-02");
    assert.ok(total > 600 && total < 2500 && lines.grid_day && lines.grid_night, company);
    assert.equal(doubts.grid_day, "expired");
    assert.match(doubts.capacity, whole ? /expired/ : /by_fuse|by_weeks|unknown_method/);
    return !whole;
  });
  assert.ok(Object.keys(COMPANIES).length > 70);
  assert.deepEqual(without, ["alut", "fjellnett", "netera", "tinfos"]);
});

test("the capacity price goes by kW, whatever steps the stick has", () => {
  const [steps, peaks] = [[2000, 5000], { mean: 3000, step: 2 }];
  costs(bill(SOUTH, "fagne", "2026-11", { steps, peaks, wh: () => 3000 }), { capacity: 288 });
  costs(bill(SOUTH, "fagne", "2026-11", { peaks, wh: () => 5000 }), { capacity: 368 });
  const capacity = [["2026-01-01", [100, 200, 300]]];
  const own = (rates) => bill({ ...SOUTH, rates }, "norway", "2026-11", { steps, peaks });
  costs(own({ capacity }), { capacity: 200 }); // as an earlier release stored it
  costs(own({ capacity, capacity_steps: [["2026-01-01", [4, 8]]] }), { capacity: 100 });
  assert.equal(own({ capacity: [["2026-01-01", [100, 200]]] }).doubts.capacity, "unset");
});

test("neither a guess nor a discarded hour makes a peak", () => {
  const kW = (more) =>
    bill(SOUTH, "elvia", "2026-11", { wh: peaked, ...more }).lines.capacity.amount;
  assert.equal(kW({}), 4);
  assert.equal(kW({ guessed: { "2026-11-01T03:00": 6000 } }), 2);
  assert.equal(kW({ peaks: { discarded: ["2026-11-01T02:00:00Z"] } }), 5000 / 3 / 1000);
});

test("a change of contract at New Year leaves the old year as it was", () => {
  const old = { area: "NO1", scheme: "norgespris" };
  const plan = changed(
    { ...old, scheme: "support" },
    "scheme",
    ["norgespris", "support"],
    "2027-01-09",
  );
  assert.deepEqual(readPlan(JSON.stringify(plan)), { plan, whole: true });
  const [december, january] = ["2026-12", "2027-01"].map((month) => bill(plan, "elvia", month));
  assert.deepEqual(december.lines, bill(old, "elvia", "2026-12").lines);
  costs(december, { norgespris: 744 * (0.4 - 1), elavgift: 744 * 0.0713 });
  costs(january, { support: -744 * 0.9 * (1 - 0.77), elavgift: 744 * 0.0732 });
  assert.equal(january.lines.norgespris, undefined);
  const { elavgift, threshold, grid_day } = january.doubts;
  assert.deepEqual([elavgift, threshold, grid_day], ["proposed", "expired", "expired"]);
  const stayed = bill(old, "elvia", "2027-01");
  costs(stayed, { norgespris: 744 * (0.45 - 1) });
  assert.equal(stayed.doubts.norgespris_price, "proposed");
  assert.equal(bill(old, "elvia", "2028-01").doubts.norgespris_price, "expired");
});

test("a second change in a month corrects the first, and a change back undoes it", () => {
  const once = changed({}, "scheme", ["support", "fixed"], "2027-03-09");
  assert.deepEqual(changed(once, "scheme", ["fixed", "norgespris"], "2027-03-31"), once);
  assert.equal(changed(once, "scheme", ["fixed", "support"], "2027-03-31").earlier, undefined);
  assert.equal(
    changed(once, "scheme", ["fixed", "support"], "2027-04-01").earlier.scheme.length,
    2,
  );
});

test("a rate and a company may change in the middle of a month", () => {
  const rates = {
    markup: [
      ["2026-11-11", 9],
      ["2026-01-01", 4],
    ],
    grid_night: [["2026-08-01", 5]],
  };
  const plan = { ...SOUTH, rates, earlier: { company: [["2026-11-20", "arva"]] } };
  costs(bill(plan, "lede", "2026-11"), {
    markup: 240 * 0.04 + 480 * 0.09,
    grid_day: 20 * 16 * 0.231 + 10 * 16 * 0.1141,
    grid_night: 20 * 8 * 0.05 + 10 * 8 * 0.1141, // the owner's own was for the old company
  });
});

test("the nights of summer time have seven and nine hours", () => {
  costs(bill(SOUTH, "arva", "2026-03-29"), {
    grid_day: 16 * 0.231,
    grid_night: 7 * 0.116,
    spot: 23,
  });
  costs(bill(SOUTH, "arva", "2026-10-25"), {
    grid_day: 16 * 0.231,
    grid_night: 9 * 0.116,
    spot: 25,
  });
});

test("Sweden has a lower tax in the north, and a transfer fee by hour and season", () => {
  const rates = { transfer: [["2026-01-01", 30.5]], transfer_high: [["2026-01-01", 76.5]] };
  const plan = { area: "SE1", scheme: "hourly", lowerTax: true, rates };
  const fees = (high) => ({ transfer_high: high * 0.765, transfer: (744 - high) * 0.305 });
  costs(bill(plan, "", "2026-12"), { ...fees(23 * 16), energy_tax: 744 * 0.264 });
  const high = { days: "working_days", hours: [7, 19] }; // which leaves out 24, 25 and 31 December
  costs(bill({ ...plan, high }, "", "2026-12"), fees(20 * 12));
  costs(bill(plan, "", "2026-07"), { transfer: 744 * 0.305 });
  const { energy_tax, transfer } = bill(plan, "", "2027-01").doubts;
  assert.deepEqual([energy_tax, transfer], ["proposed", "expired"]);
  rates.transfer_high[0].push("2026-11-30");
  costs(bill(plan, "", "2026-12"), { transfer: 744 * 0.305 });
});
