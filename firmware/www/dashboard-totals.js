// Today and this month, each against the period before it up to the same moment.
import { HOUR, addDays, addMonths, lastDay, localDay, localTime, startOf } from "./calendar.js";
import { api, element, fill, kilo, number, stick, sum, text, zone } from "./core.js";

const OPEN_HOURS = 1; // the latest may wait for the meter's next list
let hours = [];
let days = [];
let loadedFor;

// It changes when there is more history. An hour is booked soon after it ends, and reading the
// history is costly.
export function historyVersion() {
  const { time } = stick.status;
  return [time?.slice(0, 13), time?.slice(14) > "02", zone()].join();
}

export const missingWords = (count) =>
  count > 47 ? text("days_missing", Math.round(count / 24)) : text("hours_missing", count);

// The same day of the month before, or its last if it is shorter.
function monthAgo(today) {
  const month = addMonths(today.slice(0, 7), -1);
  return [month + today.slice(7), lastDay(month)].sort()[0];
}

export async function poll() {
  const version = historyVersion();
  if (!stick.status.time || version === loadedFor) return;
  const today = localDay(stick.status.time, zone());
  const rows = async (period, from, to) =>
    (await api(`history?period=${period}&from=${from}&to=${to}`)).rows;
  const twin = monthAgo(today);
  const recent = await rows("hour", addDays(today, -1), today);
  days = await rows("day", twin.slice(0, 8) + "01", today);
  hours = [...(await rows("hour", twin, twin)), ...recent];
  loadedFor = version;
}

// From the start of day `first` until `clock` on day `last`: the Wh, and the hours that are missing.
// The hour under way counts in part, or with `running` Wh if that is known.
function total(first, last, clock, running) {
  const ofLast = hours.filter((hour) => hour.local.startsWith(last));
  const now = `${last}T${clock.slice(0, 2)}`;
  const whole = [
    ...days.filter((day) => first <= day.local && day.local < last),
    ...ofLast.filter((hour) => hour.local < now),
  ];
  const partial = ofLast.find((hour) => hour.local.startsWith(now))?.energy_import ?? 0;
  const expected =
    (startOf(last, zone()) - startOf(first, zone())) / HOUR + Number(clock.slice(0, 2));
  return {
    wh: sum(whole.map((row) => row.energy_import)) + (running ?? (partial * clock.slice(3)) / 60),
    fed: sum(whole.map((row) => row.energy_export)),
    missing: Math.max(0, expected - sum(whole.map((row) => row.hours))),
    known: Boolean(whole.length || running),
  };
}

// The hours of this month that the history lacks.
export function missingThisMonth() {
  if (!loadedFor) return 0;
  const [today, clock] = localTime(stick.status.time, zone()).split(" ");
  const { missing } = total(today.slice(0, 8) + "01", today, clock, 0);
  return missing > OPEN_HOURS ? missing : 0;
}

function figure(title, present, past, comparison, digits) {
  const comparable = present.missing <= OPEN_HOURS && past.missing <= OPEN_HOURS && past.wh > 0;
  const change = Math.round((100 * present.wh) / past.wh - 100);
  const signed = `${change < 0 ? "−" : "+"}${number(Math.abs(change))}\u00a0%`;
  return element("div", [
    element("h2", text(title)),
    element("p", element("b.big", present.known ? kilo(present.wh, "Wh", digits) : "–")),
    present.fed && element("small", `${text("export")} ${kilo(present.fed, "Wh", digits)}`),
    present.known && comparable && element("small", text(comparison, signed)),
    present.missing > OPEN_HOURS && element("small.error", missingWords(present.missing)),
  ]);
}

export function draw() {
  const { time, tariff } = stick.status;
  if (!time || !loadedFor) return fill("#totals", element("h2", text("today")));
  const [today, clock] = localTime(time, zone()).split(" ");
  const [yesterday, twin, used] = [addDays(today, -1), monthAgo(today), tariff.used ?? 0];
  const first = (day) => day.slice(0, 8) + "01";
  const day = [total(today, today, clock, used), total(yesterday, yesterday, clock)];
  const month = [total(first(today), today, clock, used), total(first(twin), twin, clock)];
  fill("#totals", [
    figure("today", ...day, "than_yesterday", 1),
    figure("this_month", ...month, "than_last_month", 0),
  ]);
}
