// Local days and months. Times are milliseconds, days "2027-02-25" and months "2027-02".
export const HOUR = 3600000;
export const CLOCK = { hour: "2-digit", minute: "2-digit" };
export const DAY = { day: "numeric", month: "short" };
export const MONTH = { month: "long", year: "numeric" };

const formats = {};

// As "2027-02-25 13:00".
export function localTime(time, timeZone) {
  const form = { timeZone, dateStyle: "short", timeStyle: "short" };
  return (formats[timeZone] ??= new Intl.DateTimeFormat("sv", form)).format(new Date(time));
}

export const localDay = (time, timeZone) => localTime(time, timeZone).slice(0, 10);

export const addDays = (day, count) =>
  new Date(Date.parse(day) + count * 24 * HOUR).toISOString().slice(0, 10);

export function addMonths(month, count) {
  const first = new Date(month + "-01");
  first.setUTCMonth(first.getUTCMonth() + count);
  return first.toISOString().slice(0, 7);
}

export const lastDay = (month) => addDays(addMonths(month, 1) + "-01", -1);

// When a day, or a month, begins. No European zone changes its clock at midnight.
export function startOf(day, timeZone) {
  const utc = Date.parse(day.length === 7 ? day + "-01" : day);
  const before = utc - 2 * HOUR;
  const offset = Date.parse(localTime(before, timeZone).replace(" ", "T") + "Z") - before;
  return utc - offset;
}

export const hoursIn = (month, timeZone) =>
  (startOf(addMonths(month, 1), timeZone) - startOf(month, timeZone)) / HOUR;
