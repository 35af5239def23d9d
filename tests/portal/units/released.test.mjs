// Plans that the latest release stored, priced by its own code and by the present.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import test from "node:test";
import { addDays, hoursOfDay, localTime } from "../../../firmware/www/core/calendar.js";
import { Tariff } from "../../../firmware/www/core/money/bill.js";
import { readPlan } from "../../../firmware/www/core/money/plan.js";

const folder = mkdtempSync(join(tmpdir(), "released-"));
writeFileSync(join(folder, "package.json"), '{"type":"module"}');
for (const name of ["bill.js", "calendar.js", "companies.js"]) {
  writeFileSync(join(folder, name), execFileSync("git", ["show", `bd24950:firmware/www/${name}`]));
}
const released = await import(join(folder, "bill.js"));
const { COMPANIES } = await import(join(folder, "companies.js"));
rmSync(folder, { recursive: true });

const on = (value, day = "2026-01-01") => [[day, value]];
const SUPPLIER = { markup: on(4.9), supplier_fee: on(31), fixed_price: on(85) };
const GRID = { grid_day: on(30, "2026-05-04"), grid_night: on(20), capacity: on([90, 150, 270]) };
const SWEDISH = { ...SUPPLIER, transfer: on(25), grid_fee: on(300), power_fee: on(60) };
const CASES = [
  ...Object.keys(COMPANIES).map((company) => [company, { area: "NO1", scheme: "support" }]),
  ["bkk", { area: "NO4", scheme: "norgespris", region: "finnmark", cabin: true, rates: SUPPLIER }],
  ["elvia", { area: "NO1", scheme: "fixed", rates: { ...SUPPLIER, grid_day: GRID.grid_day } }],
  ["norway", { area: "NO4", scheme: "support", region: "north", days: "weekdays", rates: GRID }],
  ...["hourly", "monthly_mean", "fixed"].map((scheme) => [
    "",
    { area: "SE3", scheme, rates: SWEDISH },
  ]),
];

test("each has the same lines as it had", () => {
  for (const first of ["2026-05-01", "2026-12-22"]) {
    const days = Array.from({ length: 7 }, (_, at) => addDays(first, at));
    const hours = days
      .flatMap((day) => hoursOfDay(day, "Europe/Oslo"))
      .map((time, at) => ({
        time,
        start: new Date(time).toISOString(),
        local: localTime(time, "Europe/Oslo"),
        energy_import: (at * 7919) % 9000,
        energy_export: at % 5 ? 0 : 700,
      }));
    const prices = new Map(hours.map(({ time }, at) => [time, ((at * 37) % 200) / 100 - 0.1]));
    for (const [company, plan] of CASES) {
      const steps = (COMPANIES[company]?.steps ?? [5, 10]).map((kW) => kW * 1000);
      const peaks = { mean: 8900, step: steps.filter((step) => step <= 8900).length + 1 };
      const then = new released.Tariff(plan, company).bill(hours, peaks, prices).lines;
      const stored = readPlan(JSON.stringify(plan)).plan;
      const { lines } = new Tariff(stored, company, steps).bill(hours, peaks, prices);
      assert.deepEqual(Object.keys(lines).sort(), Object.keys(then).sort());
      for (const [name, { kroner }] of Object.entries(then)) {
        assert.ok(Math.abs(lines[name].kroner - kroner) < 0.00501, `${company} ${first} ${name}`);
      }
    }
  }
});
