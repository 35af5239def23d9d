// The stick's history. It is costly to read, so nothing is asked for more than once an hour.
import { addDays, fullHour, HOUR, localDay, localTime, startOf } from "./calendar.js";
import { ask, now, outlook, session, settings, statusBeforeTheHour, zone } from "./stick.js";
import { TEXTS } from "./texts.js";
import { words } from "./words.js";

const { text } = words(TEXTS);
const BOOKING_MS = 120000; // an hour is in the history this long after its end
/** The length of a row's `local`. */
export const LETTERS = { hour: 16, day: 10, month: 7 };

/** @type {{ key: string, from: string, to: string, rows: Promise<Row[]>, expires: number }[]} */
let answers = [];
/** @type {Partial<Record<string, { key: string, peaks: Peaks }>>} */
const months = {};
/** @type {number | undefined} of the history, once that is known: Infinity while it is empty */
let beginning;

let imports = 0;

/** Hours have been imported, so all that was fetched may be outdated. */
export function forgetHistory() {
  [answers, beginning] = [[], undefined];
  imports += 1;
  session.changes += 1;
}

/** Changes with each import. Whatever is worked out from the history has this in its subject. */
export const historyVersion = () => imports;

/** @type {(values: (number | undefined)[]) => number} */
export const sum = (values) =>
  values.reduce((/** @type {number} */ all, one) => all + (one ?? 0), 0);
/** @param {{ hours: number }[]} rows */
export const hoursOf = (rows) => sum(rows.map((row) => row.hours));
export const today = () => localDay(now(), zone());
/** The end of the latest hour that should be in the history. */
export const bookedUntil = () => fullHour(now() - BOOKING_MS);

/** A row without its start or its energy is a gap. @type {(period: Period, query: string) => Promise<Row[]>} */
async function download(period, query) {
  const reply = /** @type {{ rows?: (Partial<Row> & { start?: string })[] }} */ (await ask(query));
  return (reply.rows ?? []).flatMap(({ start = "", energy_import, hours, ...rest }) => {
    const time = Date.parse(start);
    if (!time || energy_import === undefined) return [];
    const local = rest.local ?? localTime(time, zone()).slice(0, LETTERS[period]);
    return { ...rest, time, local, energy_import, hours: hours ?? Number(period === "hour") };
  });
}

/**
 * The rows from day `from` to day `to`. An answer that lacks no hour is kept for good.
 * @type {(period: Period, from: string, to: string) => Promise<Row[]>}
 */
export async function rows(period, from, to) {
  const key = period + zone();
  const [start, end] = [from, addDays(to, 1)].map((day) => startOf(day, zone()));
  answers = answers.filter((old) => old.expires > bookedUntil());
  let answer = answers.find((old) => old.key === key && old.from <= from && to <= old.to);
  if (!answer) {
    const coming = download(period, `history?period=${period}&from=${from}&to=${to}`);
    const fresh = { key, from, to, rows: coming, expires: bookedUntil() + HOUR };
    coming.then(
      (found) =>
        hoursOf(found) * HOUR >= end - start && Object.assign(fresh, { expires: Infinity }),
      () => Object.assign(fresh, { expires: 0 }),
    );
    answers.push(fresh);
    answer = fresh;
  }
  return (await answer.rows).filter(({ time }) => start <= time && time < end);
}

/** A past month's are asked for once a day, and after any change. @type {(month: string) => Promise<Peaks>} */
export async function peaksOf(month) {
  const present = month === outlook().month;
  const changes = [session.changes, settings(), present && outlook().mean];
  const key = JSON.stringify([localDay(bookedUntil(), zone()), changes]);
  const known = months[month];
  const query = present ? "peaks" : `peaks?month=${month}`;
  const peaks = known?.key === key + query ? known.peaks : { month, ...(await ask(query)) };
  months[month] = { key: key + query, peaks };
  return present ? { ...peaks, ...outlook() } : peaks;
}

/** Tells a gap from the start of the history. It reads every month, so call it only at a gap. */
export async function findBeginning() {
  if (Number.isFinite(beginning)) return;
  beginning = (await rows("month", "2001-01-01", today())).at(0)?.time ?? Infinity;
}

/** @param {number} time */
export const mayHaveBefore = (time) => beginning === undefined || beginning < time;

/**
 * The hour that has just ended, while the stick is still adding it to the history. Its `wh` is what
 * it was last seen to have used, so that a sum need not lose it.
 * @param {Row[]} hours as they were fetched when the history was booked until `booked`
 * @param {number} booked
 * @returns {{ time: number, wh?: number } | undefined}
 */
export function beingBooked(hours, booked) {
  const time = fullHour(now()) - HOUR;
  if (booked > time || hours.at(-1)?.time === time) return undefined;
  const { time: seen = "", tariff } = statusBeforeTheHour();
  return { time, wh: fullHour(Date.parse(seen)) === time ? tariff?.used : undefined };
}

/** @param {number} hours */
export function missingWords(hours) {
  if (hours > 47) return text("days_missing", Math.round(hours / 24));
  return hours > 1 ? text("hours_missing", hours) : text("hour_missing");
}
