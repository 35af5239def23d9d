// Today and this month so far.
import { addDays, addMonths, CLOCK, fullHour, localTime } from "../core/calendar.js";
import { Fetched } from "../core/fetched.js";
import {
  beingBooked,
  bookedUntil,
  historyVersion,
  missingWords,
  rows,
  today,
} from "../core/history.js";
import { date, feeds, now, outlook, zone } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { tag } from "../core/view.js";
import { kilo, number, words } from "../core/words.js";
import { sums, twinOf } from "./sums.js";
import { TEXTS } from "./texts.js";

/**
 * @import { Use } from "../core/parts.js"
 * @import { History, Sum } from "./sums.js"
 */

const { text } = words({ ...SHARED, ...TEXTS });
/** @type {Fetched<History & { booked: number }>} */
const history = new Fetched();

/** @param {Progress} progress */
async function load(progress) {
  const [booked, day] = [bookedUntil(), today()];
  const [yesterday, twin] = [addDays(day, -1), twinOf(day)];
  const hours = await rows("hour", yesterday, day);
  progress(1 / 3);
  const days = await rows("day", `${addMonths(day.slice(0, 7), -1)}-01`, yesterday);
  progress(2 / 3);
  return { booked, hours, days, twinHours: twin ? await rows("hour", twin, twin) : [] };
}

/** @type {(title: string, sum: Partial<Sum>, than: keyof typeof TEXTS, digits: number) => Tree} */
function figure(title, { wh, fed, missing, change }, than, digits) {
  /** @param {number} value */
  const energy = (value) => kilo(value, "Wh", value < 10000 ? 1 : digits);
  const signed =
    change !== undefined && `${change < 0 ? "−" : "+"}${number(Math.abs(change))}\u00a0%`;
  return tag("div.total", [
    tag("h2", title),
    tag("p", tag("b.big", wh === undefined ? "–" : energy(wh))),
    wh !== undefined && [
      tag("small", signed ? text(than, signed) : text("no_comparison")),
      outlook().used === undefined && tag("small", text("until", date(fullHour(now()), CLOCK))),
    ],
    fed && tag("small", `${text("export")} ${energy(fed)}`),
    missing && tag("small.error", missingWords(missing)),
  ]);
}

/** @param {Use} use */
export function draw(use) {
  const status = use(feeds.status);
  use(feeds.settings);
  const past = now()
    ? use(history.want([today(), zone(), historyVersion()], bookedUntil(), load))
    : undefined;
  const last = past && beingBooked(past.hours, past.booked);
  const standIn =
    last?.wh === undefined
      ? []
      : [
          {
            time: last.time,
            local: localTime(last.time, zone()),
            hours: 1,
            energy_import: last.wh,
          },
        ];
  const found =
    past && sums({ ...past, hours: [...past.hours, ...standIn] }, now(), zone(), outlook().used);
  const than = past && twinOf(today()) ? "than_last_month" : "than_whole_month";
  return [
    figure(text("today"), found?.day ?? {}, "than_yesterday", 1),
    figure(text("this_month"), found?.month ?? {}, than, 0),
    last && tag("small", text("being_booked")),
    Boolean(found?.month?.missing || outlook().missing_hours) &&
      tag("small", tag("a", text("fill_gaps"), { href: "#history" })),
    status && !status.time && tag("small", text("no_clock")),
  ];
}
