import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import test from "node:test";
import { hoursOfDay, localTime } from "../../../firmware/www/core/calendar.js";
import { byAge, stamp } from "../../../firmware/www/core/transfer/hours.js";
import { chooseLanguage } from "../../../firmware/www/core/words.js";
import { asCsv } from "../../../firmware/www/dashboard/csv.js";
import { compare } from "../../../firmware/www/history/compare.js";
import { readHours } from "../../../firmware/www/history/reader.js";

const OSLO = "Europe/Oslo";
const SAMPLES = `${process.env.HANSTICK_RECORDINGS ?? "../shared/recordings"}/../exports`;
const read = (content, zone = OSLO) => readHours(new Blob([content]), zone);
const refusal = (content) => read(content).then(assert.fail, (problem) => problem.explain());
const amounts = ({ hours }) => hours.map((hour) => [hour.start, hour.energy_import]);

const TIMES = ["2026-10-24", "2026-10-25"].flatMap((day) => hoursOfDay(day, OSLO));
const TRUTH = TIMES.map((time, at) => [stamp(time), 1000 + 4 * at]);
const QUARTER = 900000;

/** An older Elhub file over the autumn night, with its times written by `clock`. */
function quarters(clock, separator = ";", point = ",") {
  const when = (time) => clock(...localTime(time, OSLO).split(/\D/));
  const rows = TIMES.flatMap((hour, at) =>
    [0, 1, 2, 3].map((part) => {
      const [time, kWh] = [hour + part * QUARTER, String((250 + at) / 1000).replace(".", point)];
      return [when(time), when(time + QUARTER), kWh].join(separator);
    }),
  );
  return [["Fra", "Til", "KWH 15 Forbruk"].join(separator), ...rows];
}
const nordic = (year, month, day, hour, minute) => `${day}.${month}.${year} ${hour}:${minute}`;

test("the samples give their figures", { skip: !existsSync(SAMPLES) }, async () => {
  const cases = Object.entries(JSON.parse(readFileSync(`${SAMPLES}/expected.json`)));
  assert.equal(cases.length, 10);
  for (const [name, { layout: _, ...figures }] of cases) {
    const content = readFileSync(`${SAMPLES}/${name}`);
    if (name.startsWith("home-assistant")) {
      assert.match(await refusal(content), /from your grid company/);
      continue;
    }
    const { hours } = await read(content);
    const total = (key) => hours.reduce((all, hour) => all + hour[key], 0);
    assert.deepEqual(figures, {
      hours: hours.length,
      first_hour: hours[0].start,
      last_hour: hours.at(-1).start,
      import_wh: total("energy_import"),
      export_wh: Number.isNaN(total("energy_export")) ? null : total("energy_export"),
      estimated_hours: total("estimated"),
    });
  }
});

test("a file gives the same hours however a spreadsheet has saved it", async () => {
  const american = (y, m, d, h, minute) =>
    `${Number(m)}/${Number(d)}/${y.slice(2)} ${h % 12 || 12}:${minute}:00 ${h < 12 ? "AM" : "PM"}`;
  const [heading, ...rows] = quarters(nordic);
  const files = [
    [heading, ...rows],
    [heading, ...rows.toReversed()],
    ["sep=;", "Mitt forbruk;;", ";;", heading, ...rows.map((row) => `${row};;`), "Sum;;53,704"],
    [heading, ...rows, heading, ...rows.slice(0, 20)],
    quarters(nordic, "\t").map((row) => `"${row.replaceAll("\t", '"\t"')}"`),
    quarters(american, ",", "."),
    quarters((y, m, d, h, minute) => `${d}/${m}/${y} ${h}.${minute}`),
    quarters((y, m, d, h, minute) => `${y}-${m}-${d} ${h}:${minute}:00`),
  ];
  for (const [at, lines] of files.entries()) {
    assert.deepEqual(amounts(await read(lines.join("\r\n"))), TRUTH, `file ${at}`);
  }
  assert.deepEqual(
    amounts(await read(Buffer.from(`\ufeff${files[0].join("\n")}`, "utf16le"))),
    TRUTH,
  );
});

test("an hour that lacks a quarter is left out and counted", async () => {
  const found = await read(quarters(nordic).toSpliced(6, 1).join("\n"));
  assert.deepEqual([amounts(found), found.partial], [TRUTH.toSpliced(1, 1), 1]);
});

test("the portal's own file is read in each language, in the stick's zone", async () => {
  const zone = "Europe/Helsinki";
  const hours = TRUTH.map(([start, wh], at) => ({
    start,
    energy_import: wh,
    energy_export: at,
    estimated: at === 3,
  }));
  const rows = hours.map((hour) => ({
    ...hour,
    hours: 1,
    local: localTime(Date.parse(hour.start), zone),
  }));
  for (const language of ["nb", "sv", "en"]) {
    chooseLanguage([language]);
    const file = asCsv([...rows, { local: "2026-10-26T05:00", hours: 0 }], new Map());
    assert.deepEqual((await read(file, zone)).hours, hours);
  }
  const grouped = 'start,energy_import_wh,estimated,hours\n2026-10-24T22:00:00Z,"2,855",1.0,1';
  assert.deepEqual(amounts(await read(grouped)), [["2026-10-24T22:00:00Z", 2855]]);
});

test("each refusal says why", async () => {
  const old = (...rows) => ["Fra;Til;KWH 60 Forbruk", ...rows].join("\n");
  const hour = "01.02.2027 00:00;01.02.2027 01:00";
  const own = "start,local,energy_import_wh,energy_export_wh,estimated,hours\n";
  for (const [content, words] of [
    ["", /headings are not/],
    ["time,value\n2027-02-01 00:00,1", /headings are not/],
    ["PK\x03\x04", /workbook/],
    [new Uint8Array(20e6 + 1), /over 20 MB/],
    [old(), /no whole hour/],
    [old("01.02.2027 00:00;02.02.2027 00:00;30,1"), /days or months/],
    ["date,TS_1.cons,\n2027-02-01 00:00,30\n2027-02-02 00:00,31", /days or months/],
    [`${own}2027-01-31T23:00:00Z,2027-02,900000,0,0,672`, /days or months/],
    [asCsv([{ local: "2027-02-01", hours: 1, energy_import: 5 }]), /days or months/],
    [`Fra;Til;KVARH 60 Forbruk\n${hour};1`, /“KVARH”, and not energy/],
    [`Fra;Til;Målenavn;Volum;Enhet\n${hour};KWH 60 Forbruk;1;MWh`, /“MWh”/],
    [old(`${hour};-1`), /Line 2: “-1” is no amount/],
    [old("30.02.2027 00:00;;1"), /Line 2: “30.02.2027 00:00” is no time/],
    [old("28.03.2027 01:00;;1", "28.03.2027 02:00;;1"), /Line 3: .* is no time/],
    [old(`${hour};1`, `${hour};2`), /Line 3: .* with another amount/],
    [old(`${hour};1;5`), /Line 2 has more cells/],
    [old("01/02/2027 00:00;01/02/2027 01:00;1"), /day or with the month/],
  ]) {
    assert.match(await refusal(content), words);
  }
});

test("a file is held against the stick, and another meter's is told", () => {
  const hours = (scale) => TRUTH.map(([start, wh]) => ({ start, energy_import: wh * scale }));
  const stored = hours(1).slice(10);
  stored[0].estimated = true;
  stored[1].energy_import += 90;
  stored[2].energy_import -= 500;
  stored[3].energy_import += 10;
  const { added, replaced, shared, agreeing, worst, foreign } = compare(hours(1), stored);
  assert.deepEqual(
    [added.length, replaced.length, shared, agreeing, foreign],
    [10, 1, 38, 36, false],
  );
  assert.deepEqual(
    worst.map(({ stick, file }) => stick - file),
    [-500, 90],
  );
  assert.equal(compare(hours(1.3), stored).foreign, true);
  assert.equal(compare(hours(1.3), stored.slice(0, 4)).foreign, false);
});

test("hours are too old after 416 days, by the stick's clock or else by the newest", () => {
  const hours = ["2026-01-01", "2026-02-01", "2027-02-24", "2027-02-26"].map((day) => ({
    start: `${day}T00:00:00Z`,
  }));
  const sizes = (now) => Object.values(byAge(hours, now)).map((some) => some.length);
  assert.deepEqual(sizes(Date.parse("2027-02-25T10:30Z")), [2, 1, 1]);
  assert.deepEqual(sizes(NaN), [3, 1, 0]);
});
