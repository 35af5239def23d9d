// The hours in which a higher grid rate holds, and the holidays that may be left out of them.
import { addDays } from "../calendar.js";

// Dates, and days from Easter Sunday. In Sweden, the eves are days off too.
/** @type {Record<string, { dates: string, easter: number[] }>} */
const HOLIDAYS = {
  NO: { dates: "01-01 05-01 05-17 12-25 12-26", easter: [-3, -2, 0, 1, 39, 49, 50] },
  SE: { dates: "01-01 01-06 05-01 06-06 12-24 12-25 12-26 12-31", easter: [-2, 0, 1, 39] },
};
const FRIDAY = 5;

/** @type {Record<string, Pick<Hours, "days" | "holidaysOff">>} as the owner can choose them */
export const DAYS = {
  working_days: { days: "12345", holidaysOff: true },
  weekdays: { days: "12345" },
  all: { days: "1234567" },
};

/** Gauss's rule, which holds from 1900 to 2099. @param {number} year */
function easter(year) {
  let moon = (19 * (year % 19) + 24) % 30;
  if (moon === 29 || (moon === 28 && year % 19 > 10)) moon -= 1;
  const full = addDays(`${year}-03-21`, moon);
  return addDays(full, 7 - new Date(full).getUTCDay());
}

/** @type {(day: string, country: string) => boolean} */
function isHoliday(day, country) {
  const [date, sunday] = [day.slice(5), easter(Number(day.slice(0, 4)))];
  const midsummer = date >= "06-19" && date <= "06-25" && new Date(day).getUTCDay() === FRIDAY;
  return (
    HOLIDAYS[country].dates.includes(date) ||
    HOLIDAYS[country].easter.some((days) => addDays(sunday, days) === day) ||
    (country === "SE" && midsummer)
  );
}

/** From `first` up to `end`, which may lie past midnight or New Year. @type {(value: number, first: number, end: number) => boolean} */
const between = (value, first, end) =>
  first < end ? first <= value && value < end : first <= value || value < end;

/** @type {(window: Hours, day: string, hour: number, country: string) => boolean} */
export function covers(window, day, hour, country) {
  const { hours, days, holidaysOff, daysOff = [], months = [1, 12] } = window;
  return (
    between(hour, hours[0], hours[1]) &&
    between(Number(day.slice(5, 7)), months[0], months[1] + 1) &&
    days.includes(String(new Date(day).getUTCDay() || 7)) &&
    !(holidaysOff && (daysOff.includes(day.slice(5)) || isHoliday(day, country)))
  );
}
