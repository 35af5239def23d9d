// Today's and this month's energy, each against the period before it up to the same time on the clock.
import {
  addDays,
  addMonths,
  fullHour,
  HOUR,
  lastDay,
  localDay,
  onTheClock,
  startOf,
} from "../core/calendar.js";
import { hoursOf, LETTERS, sum } from "../core/history.js";

/**
 * @typedef {object} History
 * @property {Row[]} hours of yesterday and today
 * @property {Row[]} days from last month's first until yesterday
 * @property {Row[]} twinHours of the day in last month that has today's date
 * @typedef {{ wh?: number, fed: number, missing: number, change?: number }} Sum `change` is in percent
 */

/** Last month's day with the same date, if it has one. @param {string} day */
export function twinOf(day) {
  const month = addMonths(day.slice(0, 7), -1);
  return month + day.slice(7) <= lastDay(month) ? month + day.slice(7) : undefined;
}

/**
 * When the clock showed on `day` what it shows at `time`. Either day may have 23 or 25 hours.
 * @type {(day: string, time: number, zone: string) => number}
 */
function sameClock(day, time, zone) {
  const sinceMidnight = onTheClock(time, zone) % (24 * HOUR);
  const guess = startOf(day, zone) + sinceMidnight;
  return guess + Date.parse(day) + sinceMidnight - onTheClock(guess, zone);
}

/** An hour that is cut counts in part. @type {(rows: Row[], from: number, until: number) => Sum & { comparable: boolean }} */
function total(rows, from, until) {
  const parts = rows.filter(({ time }) => from <= time && time < until);
  /** @param {Row} part */
  const share = (part) =>
    part.local.length === LETTERS.hour ? Math.min(1, (until - part.time) / HOUR) : 1;
  const expected = Math.ceil((until - from) / HOUR);
  const missing = Math.max(0, expected - hoursOf(parts));
  return {
    wh: parts.length ? sum(parts.map((part) => part.energy_import * share(part))) : undefined,
    fed: sum(parts.map((part) => part.energy_export)),
    missing,
    comparable: missing <= expected / 100,
  };
}

/**
 * Without `used`, the running hour's Wh, both sides stop at the last full hour.
 * @type {(history: History, time: number, zone: string, used?: number) => { day: Sum, month: Sum }}
 */
export function sums({ hours, days, twinHours }, time, zone, used) {
  const today = localDay(time, zone);
  const [yesterday, month, twin] = [addDays(today, -1), today.slice(0, 7), twinOf(today)];
  const until = used === undefined ? fullHour(time) : time;
  const recent = [...days.filter((day) => day.local < yesterday), ...hours];
  /** @type {(first: string, before: ReturnType<typeof total>) => Sum} */
  const against = (first, before) => {
    const { comparable, ...present } = total(recent, startOf(first, zone), fullHour(time));
    const wh = used === undefined ? present.wh : (present.wh ?? 0) + used;
    if (wh === undefined || !comparable || !before.comparable || !before.wh)
      return { ...present, wh };
    return { ...present, wh, change: Math.round((100 * wh) / before.wh - 100) };
  };
  const earlier = [...days.filter((day) => day.local !== twin), ...twinHours];
  const monthUntil = twin ? sameClock(twin, until, zone) : startOf(month, zone);
  return {
    day: against(today, total(hours, startOf(yesterday, zone), sameClock(yesterday, until, zone))),
    month: against(month, total(earlier, startOf(addMonths(month, -1), zone), monthUntil)),
  };
}
