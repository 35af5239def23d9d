// The stick's history. It is costly to read, so nothing is asked for more than once an hour.
import { HOUR, addDays, localDay, startOf } from "./calendar.js";
import { api, stick, sum, text, zone } from "./core.js";

const BOOKING = 120000; // an hour is in the history this long after its end

let answers = [];
let beginning; // of the history, once that is known: Infinity while it is empty

export const now = () => Date.parse(stick.status.time);
export const fullHour = (time) => time - (time % HOUR);
export const hoursOf = (rows) => sum(rows.map((row) => row.hours));

// The end of the latest hour that should be in the history.
export const bookedUntil = () => fullHour(now() - BOOKING);

// It changes when there is more history.
export const historyVersion = () => [bookedUntil(), zone()].join();

// The rows from day `from` to day `to`. An answer that lacks no hour is kept for good.
export async function rows(period, from, to) {
  answers = answers.filter(
    (answer) => answer.zone === zone() && (answer.whole || answer.booked === bookedUntil()),
  );
  let answer = answers.find((old) => old.period === period && old.from <= from && to <= old.to);
  if (!answer) {
    const reply = api(`history?period=${period}&from=${from}&to=${to}`);
    answers.push((answer = { period, from, to, reply, zone: zone(), booked: bookedUntil() }));
  }
  const [start, end] = [from, addDays(to, 1)].map((day) => startOf(day, zone()));
  const reply = await answer.reply.catch((failure) => {
    answers = answers.filter((other) => other !== answer);
    throw failure;
  });
  const span = startOf(addDays(answer.to, 1), zone()) - startOf(answer.from, zone());
  answer.whole = hoursOf(reply.rows) * HOUR >= span;
  return reply.rows.filter((row) => start <= Date.parse(row.start) && Date.parse(row.start) < end);
}

// Tells a gap from the start of the history. It reads every month, so call it only at a gap.
export async function findBeginning() {
  if (beginning < Infinity) return;
  const [first] = await rows("month", "2001-01-01", localDay(now(), zone()));
  beginning = first ? Date.parse(first.start) : Infinity;
}

export const mayHaveBefore = (time) => beginning === undefined || beginning < time;

export function missingWords(hours) {
  if (hours > 47) return text("days_missing", Math.round(hours / 24));
  return hours > 1 ? text("hours_missing", hours) : text("hour_missing");
}
