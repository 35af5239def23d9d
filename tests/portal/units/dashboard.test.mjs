import assert from "node:assert/strict";
import test from "node:test";
import { hoursOfDay, localTime } from "../../../firmware/www/core/calendar.js";
import { netPower } from "../../../firmware/www/core/power.js";
import { asCsv } from "../../../firmware/www/dashboard/csv.js";
import { sums, twinOf } from "../../../firmware/www/dashboard/sums.js";

const OSLO = "Europe/Oslo";
const hours = (day, energy_import, count) =>
  hoursOfDay(day, OSLO)
    .slice(0, count)
    .map((time) => ({ time, local: localTime(time, OSLO), hours: 1, energy_import }));

test("the running hour counts on both sides, and a gap ends the comparison", () => {
  const recent = [...hours("2027-01-31", 1000), ...hours("2027-02-01", 2000, 10)];
  const history = { hours: recent, days: [], twinHours: hours("2027-01-01", 4000) };
  const time = Date.parse("2027-02-01T10:30+01:00");
  const { day, month } = sums(history, time, OSLO, 1000);
  assert.deepEqual([day.wh, day.change, month.wh, month.change], [21000, 100, 21000, -50]);
  assert.equal(sums(history, time, OSLO).day.wh, 20000);
  const gapped = sums({ ...history, hours: recent.slice(0, -1) }, time, OSLO, 1000).day;
  assert.deepEqual([gapped.wh, gapped.missing, gapped.change], [19000, 1, undefined]);
});

test("31 March has no twin in February", () => {
  assert.deepEqual(["2027-03-28", "2027-03-31"].map(twinOf), ["2027-02-28", undefined]);
});

test("power is unknown without import, and may come by the phase", () => {
  assert.equal(netPower({ power_export: 5 }), undefined);
  assert.equal(netPower({ power_import_l1: 100, power_import_l3: 20, power_export: 500 }), -380);
});

test("the CSV of a cost chart has the money, and nothing where that is unknown", () => {
  const rows = hours("2027-02-01", 1234, 2);
  const kroner = new Map([
    [rows[0].time, 1.5],
    [rows[1].time, NaN],
  ]);
  assert.deepEqual(asCsv(rows, kroner).trim().split("\r\n"), [
    "Start,Import (kWh),Export (kWh),Estimated,Hours,Cost (kr)",
    "2027-02-01 00:00,1.234,,,1,1.50",
    "2027-02-01 01:00,1.234,,,1,",
  ]);
  assert.ok(!asCsv(rows).includes("kr"));
});
