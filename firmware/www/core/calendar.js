// Local days and months. Times are milliseconds, days "2027-02-25" and months "2027-02".
export const HOUR = 3600000;
/** That of spot prices, rates and the grid companies' files, in Sweden too. */
export const MARKET_ZONE = "Europe/Oslo";
/** @type {Intl.DateTimeFormatOptions} */
export const CLOCK = { hour: "2-digit", minute: "2-digit" };
/** @type {Intl.DateTimeFormatOptions} */
export const DAY = { day: "numeric", month: "short" };
/** @type {Intl.DateTimeFormatOptions} */
export const MONTH = { month: "long", year: "numeric" };

/** @type {Record<string, Intl.DateTimeFormat>} */
const formats = {};

/** @param {number} time */
export const fullHour = (time) => time - (time % HOUR);

/** As "2027-02-25T13:00". @type {(time: number, timeZone: string) => string} */
export function localTime(time, timeZone) {
  formats[timeZone] ??= new Intl.DateTimeFormat("sv", {
    timeZone,
    dateStyle: "short",
    timeStyle: "short",
  });
  return formats[timeZone].format(time).replace(" ", "T");
}

/** @type {(time: number, timeZone: string) => string} */
export const localDay = (time, timeZone) => localTime(time, timeZone).slice(0, 10);

/** @type {(day: string, count: number) => string} */
export const addDays = (day, count) =>
  new Date(Date.parse(day) + count * 24 * HOUR).toISOString().slice(0, 10);

/** @type {(month: string, count: number) => string} */
export function addMonths(month, count) {
  const first = new Date(`${month}-01`);
  first.setUTCMonth(first.getUTCMonth() + count);
  return first.toISOString().slice(0, 7);
}

/** @param {string} month */
export const lastDay = (month) => addDays(`${addMonths(month, 1)}-01`, -1);

/** What the clock shows at a time, as if that were UTC. @type {(time: number, timeZone: string) => number} */
export const onTheClock = (time, timeZone) => Date.parse(`${localTime(time, timeZone)}Z`);

/**
 * When a day, or a month, begins. No European zone changes its clock at midnight.
 * @type {(day: string, timeZone: string) => number}
 */
export function startOf(day, timeZone) {
  const utc = Date.parse(day.length === 7 ? `${day}-01` : day);
  const before = utc - 2 * HOUR;
  return utc - (onTheClock(before, timeZone) - before);
}

/** The start of each hour of a day. @type {(day: string, timeZone: string) => number[]} */
export function hoursOfDay(day, timeZone) {
  const start = startOf(day, timeZone);
  const length = (startOf(addDays(day, 1), timeZone) - start) / HOUR;
  return Array.from({ length }, (_, at) => start + at * HOUR);
}
