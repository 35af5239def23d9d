// Today's cost so far, and the full price of each hour today and tomorrow.
import { addDays, CLOCK, fullHour, hoursOfDay } from "../core/calendar.js";
import { Fetched } from "../core/fetched.js";
import {
  beingBooked,
  bookedUntil,
  historyVersion,
  missingWords,
  sum,
  today,
} from "../core/history.js";
import { doubtsOf, gather, kroner, plan, tariff } from "../core/money/months.js";
import { cheapest, spotPrices } from "../core/money/prices.js";
import { warning } from "../core/parts.js";
import { date, feeds, now, outlook, zone } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { tag } from "../core/view.js";
import { number, words } from "../core/words.js";
import { TEXTS } from "./texts.js";

/** @import { Use } from "../core/parts.js" */

const { text, name } = words({ ...SHARED, ...TEXTS });
/** @type {Fetched<Awaited<ReturnType<typeof load>>>} Tomorrow's prices may come at any time. */
const figures = new Fetched(300000);

/** @param {Progress} progress */
async function load(progress) {
  const [booked, day] = [bookedUntil(), today()];
  const days = [day, addDays(day, 1)];
  const ahead = await spotPrices(plan(), days, day, () => progress(0));
  const { hours, prices } = await gather(day.slice(0, 7), progress);
  const rules = tariff();
  const before = sum(hours.map((hour) => hour.energy_import)) / 1000;
  const costs = rules.costs(hours, prices).filter((hour) => hour.local.startsWith(day));
  /** @param {number} time */
  const priced = (time) => ({
    time,
    price: rules.price(time, rules.paid(time, ahead.prices, prices), before),
  });
  const lists = days.map((one) => ({
    cause: ahead.missing[one],
    cells: hoursOfDay(one, zone()).map(priced),
  }));
  return { booked, hours, costs, lists, rules };
}

/** @param {NonNullable<typeof figures.value>} loaded */
function soFar({ booked, hours, costs, lists: [{ cells }], rules }) {
  const [hour, { used }] = [fullHour(now()), outlook()];
  const last = beingBooked(hours, booked);
  const unbooked = cells.flatMap(({ time, price }) => {
    const wh = time === hour ? used : time === last?.time ? last.wh : undefined;
    return wh === undefined ? [] : wh && (wh / 1000) * price;
  });
  const parts = [...costs.map((one) => one.kroner), ...unbooked];
  const total = sum(parts);
  const waits = last && last.time >= cells[0].time;
  const missing =
    cells.filter(({ time }) => time < hour).length - costs.length - Number(Boolean(waits));
  return [
    tag("p#cost-today", [
      tag("b.big", parts.length && !Number.isNaN(total) ? kroner(total) : "–"),
      tag("small", text(Number.isNaN(total) ? "unpriced" : "without_fees")),
    ]),
    tag("div#today-notes", [
      waits && tag("small", text("being_booked")),
      used === undefined && parts.length && tag("small", text("until", date(hour, CLOCK))),
      warning(missing > 0 && missingWords(missing)),
      doubtsOf(rules.doubts),
    ]),
  ];
}

/** @type {(list: NonNullable<typeof figures.value>["lists"][0], at: number) => Content} */
function prices({ cause = "unpriced", cells }, at) {
  const title = tag("h3", text(at ? "tomorrow" : "today"));
  if (cells.some(({ price }) => Number.isNaN(price))) return [title, tag("p", name(cause))];
  const cheap = cheapest(cells.map(({ price }) => price));
  const items = cells.map(({ time, price }, index) => {
    const content = [tag("small", [date(time, CLOCK), cheap[index] && "★"]), number(price, 2)];
    const current = time === fullHour(now()) ? "time" : undefined;
    return tag(cheap[index] ? "li.cheap" : "li", content, { "aria-current": current });
  });
  return [title, tag("ol", items)];
}

/** @param {Use} use */
export function draw(use) {
  const status = use(feeds.status);
  const { grid_company } = use(feeds.settings) ?? {};
  const loaded = now()
    ? use(
        figures.want(
          [today(), plan(), grid_company, zone(), historyVersion()],
          bookedUntil(),
          load,
        ),
      )
    : undefined;
  return [
    tag("h2", text("today")),
    status && !status.time && tag("p", text("no_clock")),
    loaded && [
      soFar(loaded),
      tag("small", text("hour_prices")),
      tag("div#prices", loaded.lists.map(prices)),
    ],
  ];
}
