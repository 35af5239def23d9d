// Today and this month, each against the period before it up to the same time on the clock.
import { CLOCK, HOUR, addDays, addMonths, lastDay } from "./calendar.js";
import { localDay, localTime, startOf } from "./calendar.js";
import { date, element, fill, kilo, number, stick, sum, text, zone } from "./core.js";
import { bookedUntil, fullHour, hoursOf, missingWords, now, rows } from "./dashboard-history.js";

export { historyVersion, missingWords } from "./dashboard-history.js";

let figures = { day: {}, month: {} };

// When the clock showed on `day` what it shows at `time`. Either day may have 23 or 25 hours.
function sameClock(day, time) {
  const wall = (moment) => Date.parse(localTime(moment, zone()).replace(" ", "T") + "Z");
  const sinceMidnight = wall(time) % (24 * HOUR);
  const guess = startOf(day, zone()) + sinceMidnight;
  return guess + Date.parse(day) + sinceMidnight - wall(guess);
}

// From the start of day `first` to the time `until`. An hour that is cut counts in part.
function total(first, until, days, hours) {
  const last = localDay(until, zone());
  const parts = [
    ...days.filter((day) => first <= day.local && day.local < last),
    ...hours.filter((hour) => hour.local.startsWith(last) && Date.parse(hour.start) < until),
  ];
  const share = (part) =>
    part.local.startsWith(last) ? Math.min(1, (until - Date.parse(part.start)) / HOUR) : 1;
  const expected = Math.ceil((until - startOf(first, zone())) / HOUR);
  const missing = Math.max(0, expected - hoursOf(parts));
  return {
    wh: parts.length ? sum(parts.map((part) => part.energy_import * share(part))) : undefined,
    fed: sum(parts.map((part) => part.energy_export)),
    missing,
    comparable: missing <= expected / 100,
  };
}

export async function poll() {
  const [time, booked, { used }] = [now(), bookedUntil(), stick.status.tariff];
  // While the hour that just ended is being booked, the figures stand still rather than lose it.
  if (!time || (booked === figures.booked && booked < fullHour(time))) return;
  const today = localDay(time, zone());
  const yesterday = addDays(today, -1);
  const month = today.slice(0, 7);
  const lastMonth = addMonths(month, -1);
  const twin = lastMonth + today.slice(7);
  const hasTwin = twin <= lastDay(lastMonth);
  const hours = await rows("hour", yesterday, today);
  const days = await rows("day", lastMonth + "-01", yesterday);
  const twinHours = hasTwin ? await rows("hour", twin, twin) : [];

  // Both sides stop at a full hour if the running one is unknown, or the one before it is late.
  const hour = fullHour(time);
  const late = Date.parse(hours.at(-1)?.start) === hour - 2 * HOUR && hour > startOf(today, zone());
  const closed = late ? hour - HOUR : hour;
  const running = !late && used !== undefined;
  const until = running ? time : closed;
  const compare = (first, before, words) => {
    const present = total(first, closed, days, hours);
    const wh = running ? (present.wh ?? 0) + used : present.wh;
    const fair = present.comparable && before.comparable && before.wh > 0;
    return { ...present, wh, words, change: fair ? Math.round((100 * wh) / before.wh - 100) : NaN };
  };
  const monthUntil = hasTwin ? sameClock(twin, until) : startOf(month, zone());
  figures = {
    booked,
    stop: !running && closed,
    day: compare(today, total(yesterday, sameClock(yesterday, until), [], hours), "than_yesterday"),
    month: compare(
      month + "-01",
      total(lastMonth + "-01", monthUntil, days, twinHours),
      hasTwin ? "than_last_month" : "than_whole_month",
    ),
  };
}

function figure(title, { wh, fed, missing, change, words }, digits) {
  const known = wh !== undefined;
  const signed = () => `${change < 0 ? "−" : "+"}${number(Math.abs(change))}\u00a0%`;
  return element("div", [
    element("h2", text(title)),
    element("p", element("b.big", known ? kilo(wh, "Wh", wh < 10000 ? 1 : digits) : "–")),
    known && element("small", isNaN(change) ? text("no_comparison") : text(words, signed())),
    known && figures.stop && element("small", text("until", date(figures.stop, CLOCK))),
    fed && element("small", `${text("export")} ${kilo(fed, "Wh", fed < 10000 ? 1 : digits)}`),
    missing && element("small.error", missingWords(missing)),
  ]);
}

export function draw() {
  fill("#totals", [figure("today", figures.day, 1), figure("this_month", figures.month, 0)]);
}
