// The hours in a file from the grid company. Nothing here touches the page.
import { fullHour, HOUR, MARKET_ZONE } from "../core/calendar.js";
import { stamp } from "../core/transfer/hours.js";
import { textOf } from "../core/transfer/text.js";
import { Problem, words } from "../core/words.js";
import { layoutOf } from "./layouts.js";
import { amountOf, cellsOf, clockOf, timesOf } from "./table.js";
import { TEXTS } from "./texts.js";

/**
 * @import { Hour } from "../core/transfer/hours.js"
 * @import { Layout } from "./layouts.js"
 * @typedef {{ line: number } & Record<keyof Layout["columns"], string>} Line its cells by name
 * @typedef {{ wh: number, ms: number, estimated: boolean }} Sum
 */

const { text } = words(TEXTS);
const LARGEST = 20e6;
const MOST_WH = 1e8;
/** @type {Partial<Record<string, number>>} */
const WATT_HOURS = { wh: 1, kwh: 1000 };
const MEASURED = /^(m.{1,2}lt|avlest|uppm.{1,2}tt|)$/i;

/** @type {(condition: unknown, key: keyof typeof TEXTS, ...values: unknown[]) => void} */
function need(condition, key, ...values) {
  const shown = values.map((value) => String(value).slice(0, 40));
  if (!condition) throw new Problem(() => text(key, ...shown));
}

/** Those that have a time and an amount. @type {(lines: string[], layout: Layout) => Line[]} */
function rowsOf(lines, { line: heading, separator, columns }) {
  const [places, headings] = [Object.entries(columns), cellsOf(lines[heading], separator)];
  return lines.flatMap((content, at) => {
    if (at <= heading || content === lines[heading]) return [];
    const cells = cellsOf(content, separator);
    need(!cells.slice(headings.length).some(Boolean), "too_many_cells", at + 1);
    const named = Object.fromEntries(places.map(([name, place]) => [name, cells[place] ?? ""]));
    const row = /** @type {Line} */ ({ ...named, line: at + 1 });
    return /\d/.test(row.start) && (row.drawn || row.fed) ? row : [];
  });
}

/** 01/02/2027 is read in the way that keeps the rows closest together. @param {Line[]} rows */
function isMonthFirst(rows) {
  const slashed = rows
    .flatMap(({ start, end }) => [start, end])
    .filter((one) => one.match(/^\d\d?\//));
  const [byDay, byMonth] = [false, true].map((monthFirst) => {
    const clocks = slashed.map((cell) => clockOf(cell, monthFirst).clock).sort((a, b) => a - b);
    const span = clocks.some(Number.isNaN) ? Infinity : (clocks.at(-1) ?? 0) - (clocks[0] ?? 0);
    return { first: clocks[0], span };
  });
  const same = byDay.first === byMonth.first || byDay.span === Infinity;
  need(byDay.span !== byMonth.span || same, "day_or_month", slashed[0]);
  return byMonth.span < byDay.span;
}

/** The rows in the order of time, each with its clock and its length in ms. @param {Line[]} rows */
function timed(rows) {
  const monthFirst = isMonthFirst(rows);
  const found = rows.map((row) => {
    need(Number(row.hours || 1) === 1 && !/^\d{4}-\d\d$/.test(row.start), "not_hours");
    const [start, end] = [row.start, row.end].map((cell) => clockOf(cell, monthFirst));
    need(!Number.isNaN(start.clock), "not_time", row.line, row.start);
    need(!(end.clock - start.clock > 2 * HOUR), "not_hours");
    // A change of summer time adds or takes a whole hour.
    return { row, ...start, ms: ((end.clock - start.clock + 2 * HOUR - 1) % HOUR) + 1 };
  });
  const clocks = [...new Set(found.map(({ clock }) => clock))].sort((a, b) => a - b);
  const step = clocks
    .slice(1)
    .reduce((least, clock, at) => Math.min(least, clock - clocks[at]), Infinity);
  const hourly = found.every(({ row, ms }) => ms || row.hours);
  need(
    step < 23 * HOUR || (hourly && rows.every(({ start }) => start.match(/[:T ]/))),
    "not_hours",
  );
  if (found[0].clock > (found.at(-1)?.clock ?? 0)) found.reverse();
  return found.map((one) => ({ ...one, ms: one.ms || Math.min(step, HOUR) }));
}

/** Each direction's sums, by their hour. @type {(rows: Line[], layout: Layout, zone: string) => Map<number, Sum>[]} */
function summed(rows, layout, zone) {
  const sides = [0, 1].map(() => ({ seen: new Map(), sums: new Map() }));
  for (const { row, clock, offset, ms } of timed(rows)) {
    const unit = row.unit || layout.unit;
    const factor = WATT_HOURS[unit.toLowerCase()] ?? 0;
    need(factor, "not_energy", unit);
    need(/forbruk|rbrukning|produk|^$/i.test(row.series), "not_energy", row.series);
    const cells = /produk/i.test(row.series) ? ["", row.drawn] : [row.drawn, row.fed];
    const estimated =
      !MEASURED.test(row.quality) || /^(1([.,]0+)?|yes|ja|true|sann|sant)$/i.test(row.estimated);
    const times = offset === undefined ? timesOf(clock, zone) : [clock - offset];
    for (const [side, { seen, sums }] of sides.entries()) {
      if (!cells[side]) continue;
      // Wh are whole, so there a mark before three digits groups thousands.
      const plain = factor > 1 ? cells[side] : cells[side].replace(/[.,](?=\d{3}\b)/g, "");
      const wh = amountOf(plain) * factor;
      need(wh <= MOST_WH, "not_amount", row.line, cells[side]);
      need(times.length || !wh, "not_time", row.line, row.start);
      // In the autumn night, a time that has come before is the second pass.
      const time = times.find((one) => !seen.has(one));
      need(
        time || !times.length || times.some((one) => seen.get(one) === wh),
        "twice",
        row.line,
        row.start,
      );
      if (!time) continue;
      seen.set(time, wh);
      const sum = sums.get(fullHour(time)) ?? { wh: 0, ms: 0, estimated: false };
      sums.set(fullHour(time), {
        wh: sum.wh + wh,
        ms: sum.ms + ms,
        estimated: sum.estimated || estimated,
      });
    }
  }
  return sides.map(({ sums }) => sums);
}

/**
 * The whole hours in order, and how many others have only some of their quarters. Throws a Problem.
 * @param {Blob} file
 * @param {string} ownZone the stick's, in which the portal writes its own files
 */
export async function readHours(file, ownZone) {
  need(file.size <= LARGEST, "too_large");
  const content = await textOf(file);
  need(!content.startsWith("PK\x03\x04"), "workbook");
  need(!/^"?entity_id/.test(content), "home_assistant");
  const lines = content.split(/\r\n?|\n/);
  const layout = layoutOf(lines);
  if (!layout) throw new Problem(() => text("unknown_layout"));
  const rows = rowsOf(lines, layout);
  need(rows.length, "no_rows");
  const [drawn, fed] = summed(rows, layout, layout.columns.hours < 0 ? MARKET_ZONE : ownZone);
  const whole = [...drawn].filter(([, { ms }]) => ms === HOUR).sort(([a], [b]) => a - b);
  need(whole.length, "no_rows");
  /** @type {Hour[]} */
  const hours = whole.map(([time, { wh, estimated }]) => {
    const back = fed.get(time);
    const energy_export = back?.ms === HOUR ? Math.round(back.wh) : undefined;
    return { start: stamp(time), energy_import: Math.round(wh), energy_export, estimated };
  });
  return { hours, partial: drawn.size - hours.length };
}
