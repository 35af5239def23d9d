// Many hours to and from the stick, a few at a time, so that live power gets its turns.
import { Refusal } from "../api.js";
import { addDays, fullHour, HOUR, lastDay } from "../calendar.js";
import { forgetHistory } from "../history.js";
import { ask } from "../stick.js";

/**
 * @typedef {object} Hour as the stick's routes have it
 * @property {string} start such as "2027-01-31T23:00:00Z"
 * @property {number} energy_import in Wh
 * @property {number} [energy_export]
 * @property {boolean} [estimated]
 * @property {number} [guessed]
 */

const DAYS_AT_ONCE = 8;
const ROWS_AT_ONCE = 24;
// The stick takes 39 pages of 256 hours. Sending takes time, so the very oldest are left out.
const KEPT_MS = (39 * 256 - 2) * HOUR;
const TRIES = 3;

/** @param {number} time */
export const stamp = (time) => new Date(time).toISOString().replace(".000", "");

/** @param {Partial<Hour>} [row] */
export function isHour(row) {
  const time = Date.parse(row?.start ?? "");
  const amounts = [row?.energy_import, row?.energy_export ?? 0, row?.guessed ?? 0];
  const sound = amounts.every((wh) => Number.isInteger(wh) && 0 <= Number(wh) && Number(wh) <= 1e8);
  return sound && time % HOUR === 0 && stamp(time) === row?.start;
}

/**
 * Those that the stick can keep, and the others. Without a clock, it goes by the newest.
 * @type {(hours: Hour[], now: number) => { kept: Hour[], old: Hour[], future: Hour[] }}
 */
export function byAge(hours, now) {
  /** @param {Hour} hour */
  const time = (hour) => Date.parse(hour.start);
  const newest = hours.reduce((latest, hour) => Math.max(latest, time(hour)), 0);
  const end = now ? fullHour(now) : newest + HOUR;
  return {
    kept: hours.filter((hour) => end - KEPT_MS <= time(hour) && time(hour) < end),
    old: hours.filter((hour) => time(hour) < end - KEPT_MS),
    future: hours.filter((hour) => time(hour) >= end),
  };
}

/** One lost request must not end minutes of work. Each can be repeated. @type {typeof ask} */
async function insist(...request) {
  for (let tries = 1; ; tries += 1) {
    try {
      return await ask(...request);
    } catch (failure) {
      const passing = failure instanceof Refusal && [0, 503].includes(failure.status);
      if (!passing || tries === TRIES) throw failure;
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
  }
}

/** @type {(query: string) => Promise<(Partial<Hour> & { local?: string })[]>} */
const rowsOf = async (query) =>
  /** @type {Hour[]} */ ((await insist(`history?${query}`)).rows ?? []);

/** The stick's hours on these local days, without repeats. @type {(spans: string[][], progress: Progress) => Promise<Hour[]>} */
async function download(spans, progress) {
  const parts = spans.flatMap(([first, last]) => {
    const count = Math.ceil(
      ((Date.parse(last) - Date.parse(first)) / HOUR / 24 + 1) / DAYS_AT_ONCE,
    );
    return Array.from({ length: count }, (_, at) => {
      const from = addDays(first, at * DAYS_AT_ONCE);
      return `from=${from}&to=${[addDays(from, DAYS_AT_ONCE - 1), last].sort()[0]}`;
    });
  });
  /** @type {Map<string, Hour>} */
  const found = new Map();
  for (const [at, part] of parts.entries()) {
    progress(at / parts.length);
    for (const row of (await rowsOf(`period=hour&${part}`)).filter(isHour)) {
      const { start, energy_import, energy_export, estimated, guessed } = /** @type {Hour} */ (row);
      found.set(start, { start, energy_import, energy_export, estimated, guessed });
    }
  }
  return [...found.values()];
}

/** What the stick has around these hours. @type {(hours: Hour[], progress: Progress) => Promise<Hour[]>} */
export function hoursAround(hours, progress) {
  const [first, last] = [hours[0], hours.at(-1)].map((hour) => hour?.start.slice(0, 10));
  return download(first && last ? [[first, addDays(last, 1)]] : [], progress);
}

/** @param {Progress} progress */
export async function everyHour(progress) {
  const months = new Set((await rowsOf("period=month")).flatMap(({ local }) => local ?? []));
  return download(
    [...months].map((month) => [`${month}-01`, lastDay(month)]),
    progress,
  );
}

/** The newest go first, since this month's peaks matter most. @type {(hours: Hour[], progress: Progress) => Promise<Record<"added" | "replaced" | "kept", number>>} */
export async function send(hours, progress) {
  const counts = { added: 0, replaced: 0, kept: 0 };
  try {
    for (let end = hours.length; end > 0; end -= ROWS_AT_ONCE) {
      progress(1 - end / hours.length);
      const rows = hours.slice(Math.max(0, end - ROWS_AT_ONCE), end);
      const { added = 0, replaced = 0, kept = 0 } = await insist("history", "POST", { rows });
      counts.added += Number(added);
      counts.replaced += Number(replaced);
      counts.kept += Number(kept);
    }
  } finally {
    if (hours.length) forgetHistory();
  }
  return counts;
}
