// The cells of a CSV file, and the times and numbers in them, as any spreadsheet writes them.
import { HOUR, onTheClock } from "../core/calendar.js";

const TIME =
  /^(\d{1,4})([-./])(\d\d?)\2(\d{1,4})\.?(?:(?:T|,?\s+(?:kl\.?\s*)?)(\d\d?)[:.](\d\d)(?:[:.]00(?:[.,]0+)?)?\s*([AP]M)?\s*(Z|[-+]\d\d:?\d\d)?)?$/i;

/** @type {(line: string, separator: string) => string[]} */
export function cellsOf(line, separator) {
  if (!line.includes('"')) return line.split(separator).map((one) => one.trim());
  const cell = new RegExp(`${separator} *(?:"((?:[^"]|"")*)"|([^${separator}]*))`, "g");
  return [...(separator + line).matchAll(cell)].map((one) => (one[1] ?? one[2]).trim());
}

/** NaN for what is no amount. A point or a comma is a decimal one. @param {string} cell */
export function amountOf(cell) {
  const plain = cell.replace(/\s/g, "").replace(",", ".");
  return /^\+?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

/**
 * What the clock showed, as if that were UTC, or NaN. `offset` is in ms, if the cell has one.
 * @type {(cell: string, monthFirst: boolean) => { clock: number, offset?: number }}
 */
export function clockOf(cell, monthFirst) {
  const [, a = "", mark, b, c = "", hours = "0", minutes = "0", half, zone] =
    cell.match(TIME) ?? [];
  const swapped = monthFirst && mark === "/";
  const [year, month, day] = (a.length > 2 ? [a, b, c] : swapped ? [c, a, b] : [c, b, a]).map(
    Number,
  );
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const midnight = new Date(Date.UTC(year < 100 ? 2000 + year : year, month - 1, day));
  const real = midnight.getUTCDate() === day && month <= 12 && month > 0 && hour <= 24;
  const clock = real ? midnight.getTime() + hour * HOUR + Number(minutes) * 60000 : NaN;
  if (!zone) return { clock };
  const standard = zone.toUpperCase().replace(/(\d\d):?(\d\d)/, "$1:$2");
  return { clock, offset: -Date.parse(`1970-01-01T00:00${standard}`) };
}

/** When a clock in this zone showed that: twice in an autumn night, and never in a spring one. @type {(clock: number, zone: string) => number[]} */
export function timesOf(clock, zone) {
  const offsets = [clock - 24 * HOUR, clock + 24 * HOUR].map(
    (time) => onTheClock(time, zone) - time,
  );
  if (offsets[0] === offsets[1]) return [clock - offsets[0]];
  return offsets.map((offset) => clock - offset).filter((time) => onTheClock(time, zone) === clock);
}
