import assert from "node:assert/strict";
import test from "node:test";
import { hoursOfDay, localTime } from "../../../firmware/www/core/calendar.js";
import { Tariff } from "../../../firmware/www/core/money/bill.js";
import { losesRates, moved, readPlan } from "../../../firmware/www/core/money/plan.js";
import { cheapest } from "../../../firmware/www/core/money/prices.js";

const OSLO = "Europe/Oslo";
const near = (found, truth) => assert.ok(Math.abs(found - truth) < 1e-5, `${found} for ${truth}`);

test("worked examples of one hour and one quarter", () => {
  const time = Date.parse("2026-04-01T08:00+02:00");
  const lines = (scheme) => new Tariff({ area: "NO5", scheme }, "bkk").lines(time, 1.986, 1.347857);
  const { spot, support, grid_day, elavgift, enova } = lines("support");
  near(spot.kroner, 3.34606);
  near(support.kroner, -1.29108);
  near(lines("norgespris").norgespris.kroner, -2.35306);
  near(grid_day.kroner + elavgift.kroner + enova.kroner, 0.91604);
  const plan = { area: "SE3", scheme: "quarterly", rates: { transfer: [["2026-01-01", 20.8]] } };
  near(2 * new Tariff(plan).price(Date.parse("2026-11-22T04:00+01:00"), 0.41977), 2.46943);
});

test("printed lines add up to the printed total", () => {
  const times = hoursOfDay("2026-10-05", OSLO);
  const øre = (kroner) => Number(kroner.toFixed(2).replace(".", ""));
  for (let wh = 1001; wh < 1100; wh += 1) {
    const hours = times.map((time) => ({ time, local: localTime(time, OSLO), energy_import: wh }));
    const prices = new Map(times.map((time, at) => [time, 0.7013 + at / 37]));
    const { lines, total } = new Tariff({ area: "NO5" }, "bkk").bill(hours, { mean: 3000 }, prices);
    assert.equal(
      Object.values(lines).reduce((sum, line) => sum + øre(line.kroner), 0),
      øre(total),
    );
  }
});

test("a fixed price that is not entered gives no price, and says so", () => {
  const rules = new Tariff({ area: "NO5", scheme: "fixed" }, "bkk");
  const time = Date.parse("2026-10-05T10:00Z");
  const [hour] = rules.costs([{ time, local: "", energy_import: 1000 }], new Map([[time, 3]]));
  assert.deepEqual([hour.kroner, rules.price(time, 3)], [NaN, NaN]);
  assert.equal(rules.doubts.fixed_price, "unset");
});

test("Norgespris on a day with one grid rate has no cheapest hours", () => {
  const rules = new Tariff({ area: "NO5", scheme: "norgespris" }, "bkk");
  const stars = (day) =>
    cheapest(hoursOfDay(day, OSLO).map((time, at) => rules.price(time, 0.37 + at / 7)));
  assert.equal(stars("2026-10-04").filter(Boolean).length, 0); // a Sunday
  assert.equal(stars("2026-10-05").filter(Boolean).length, 8); // the night's
  assert.deepEqual(cheapest([5, 1, 4, 2, 3]), [false, true, false, true, true]);
});

test("what is sound of a stored plan is kept, and the rest is told of", () => {
  const markup = ["2026-01-01", 4.9];
  const sound = { area: "NO1", scheme: "fixed", later: 1, rates: { markup: [markup] } };
  assert.deepEqual(readPlan(JSON.stringify(sound)), { plan: sound, whole: true });
  assert.equal(readPlan("").whole, true);
  for (const text of ["notes", "null", "[]", '{"area":7}', '{"area":"NO1","rates":null}']) {
    assert.equal(readPlan(text).whole, false, text);
  }
  const rates = { markup: [markup, 4, [7, 4], ["2026-02-30", 1], ["2026-01-01", [1]]], vat: 25 };
  assert.deepEqual(readPlan(JSON.stringify({ area: "SE3", scheme: "support", rates })), {
    plan: { area: "SE3", rates: { markup: [markup] } },
    whole: false,
  });
});

test("rates go only with a move to the other country, also by way of no area", () => {
  for (const [area, scheme, near, far] of [
    ["NO1", "fixed", "NO2", "SE3"],
    ["SE3", "fixed", "SE4", "NO1"],
  ]) {
    const plan = { area, scheme, rates: { markup: [["2026-01-01", 4.9]] } };
    assert.deepEqual(moved(moved(plan, ""), near).rates, plan.rates);
    assert.deepEqual(
      [near, "", far].map((one) => losesRates(plan, one)),
      [false, false, true],
    );
    assert.equal(losesRates(moved(plan, ""), far), true);
  }
});
