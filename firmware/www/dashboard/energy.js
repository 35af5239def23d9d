// The history card: which hours, days or months are on show, and what they add up to.
import { script } from "../core/api.js";
import {
  addDays,
  addMonths,
  CLOCK,
  DAY,
  HOUR,
  localDay,
  localTime,
  MONTH,
  startOf,
} from "../core/calendar.js";
import { Fetched } from "../core/fetched.js";
import {
  bookedUntil,
  findBeginning,
  historyVersion,
  hoursOf,
  LETTERS,
  mayHaveBefore,
  missingWords,
  rows,
  sum,
  today,
} from "../core/history.js";
import { button } from "../core/parts.js";
import { date, feeds, now, session, settings, zone } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { tag } from "../core/view.js";
import { kilo, words } from "../core/words.js";
import { barChart } from "./bars.js";
import { download } from "./csv.js";
import { TEXTS } from "./texts.js";

/**
 * @import { Use } from "../core/parts.js"
 * @typedef {Partial<Row> & { time: number, end: number, local: string, hours: number }} Bar
 * @typedef {Awaited<ReturnType<typeof costsOf>>} Costs
 */

const { text } = words({ ...SHARED, ...TEXTS });
/** @type {Record<Period, { count: number, digits: number, axis: Intl.DateTimeFormatOptions, readout: Intl.DateTimeFormatOptions }>} */
const PERIODS = {
  hour: { count: 24, digits: 2, axis: CLOCK, readout: { ...DAY, ...CLOCK } },
  day: { count: 30, digits: 1, axis: DAY, readout: { ...DAY, year: "numeric" } },
  month: { count: 12, digits: 0, axis: { month: "short" }, readout: MONTH },
};

/** @type {Fetched<{ bars: Bar[], costs?: Costs }>} */
const history = new Fetched();
/** @type {{ period: Period, pagesBack: number, inKroner: boolean }} */
let view = { period: "hour", pagesBack: 0, inKroner: false };
/** @type {number | undefined} the bar that the readout tells of */
let chosen;

/** When the period begins that lies so many steps after the latest. @type {(period: Period, steps: number) => number} */
function edge(period, steps) {
  if (period === "hour") return bookedUntil() + (steps - 1) * HOUR;
  return startOf(
    period === "day" ? addDays(today(), steps) : addMonths(today().slice(0, 7), steps),
    zone(),
  );
}

/** Nothing if the owner has chosen no price area. @param {Bar[]} bars @param {Period} period @param {Progress} progress */
async function costsOf(bars, period, progress) {
  const money = await script(() => import("../core/money/months.js"));
  return money.plan().area ? { money, ...(await money.price(bars, period, progress)) } : undefined;
}

/** @param {Progress} progress */
async function load(progress) {
  const { period, pagesBack, inKroner } = view;
  const { count } = PERIODS[period];
  const first = 1 - (pagesBack + 1) * count;
  const edges = Array.from({ length: count + 1 }, (_, index) => edge(period, first + index));
  const found = await rows(period, localDay(edges[0], zone()), localDay(edges[count] - 1, zone()));
  const bars = edges.slice(1).map((end, index) => {
    const time = edges[index];
    const local = localTime(time, zone()).slice(0, LETTERS[period]);
    return {
      hours: 0,
      ...found.find((row) => time <= row.time && row.time < end),
      time,
      end,
      local,
    };
  });
  if (!found.some((row) => row.time === edges[0])) await findBeginning();
  return { bars, costs: inKroner ? await costsOf(bars, period, progress) : undefined };
}

/** @type {(bars: Bar[], costs: Costs) => Content} */
function readout(all, costs) {
  const bars = all.filter((_, at) => chosen === undefined || at === chosen);
  const { digits, readout: form } = PERIODS[view.period];
  const hourly = view.period === "hour";
  /** @param {"import" | "export"} side */
  const amount = (side) => {
    const values = bars.map((bar) => bar[side === "import" ? "energy_import" : "energy_export"]);
    const known = values.some((value) => value !== undefined);
    return known && tag("span", [`${text(side)} `, tag("b", kilo(sum(values), "Wh", digits))]);
  };
  const cost = sum(bars.map((bar) => costs?.amounts.get(bar.time)));
  const [first, last, hours] = [bars[0], bars[bars.length - 1], hoursOf(bars)];
  const ends = [...new Set([first.time, hourly ? last.end : last.time])];
  const missing = (Math.min(last.end, bookedUntil()) - first.time) / HOUR - hours;
  const notes = [
    ends.map((time) => date(time, form)).join(" – "),
    chosen !== undefined && first.estimated && text(hourly ? "estimated" : "partly_estimated"),
    hours && missing > 0 && missingWords(missing),
  ];
  return [
    amount("import") || text("no_history"),
    amount("export"),
    costs &&
      hours &&
      tag("span", [
        Number.isNaN(cost) ? text("unpriced") : tag("b", costs.money.kroner(cost)),
        costs.money.plan().madeUp && ` ${text("made_up")}`,
      ]),
    tag("small", notes.filter(Boolean).join(" · ")),
  ];
}

/** @type {(bars: Bar[], costs: Costs) => Content} */
function chart(bars, costs) {
  const drawn = bars.map((bar) => {
    const cost = 1000 * Number(costs?.amounts.get(bar.time));
    const sides = costs
      ? { up: cost > 0 ? cost : undefined, down: cost < 0 ? -cost : undefined }
      : { up: bar.energy_import, down: bar.energy_export };
    const mark = bar.estimated ? (view.period === "hour" ? "estimated" : "partly") : "";
    return { label: date(bar.time, PERIODS[view.period].axis), mark, ...sides };
  });
  /** @param {number} [index] */
  const choose = (index) => {
    chosen = index;
  };
  return barChart(drawn, costs ? "kr" : "Wh", chosen, choose, {
    id: "energy-chart",
    "aria-label": text("chart_keys"),
  });
}

/** @param {Partial<typeof view>} change */
const browse = (change) => () => {
  [view, chosen] = [{ ...view, ...change }, undefined];
};

/** @type {(bars: Bar[], costs: Costs) => Content} */
function controls(bars, costs) {
  const { period, pagesBack, inKroner } = view;
  const periods = /** @type {Period[]} */ (Object.keys(PERIODS)).map((one) =>
    button(text(one), browse({ period: one, pagesBack: 0 }), {
      value: one,
      "aria-pressed": one === period,
    }),
  );
  const earlier =
    bars.length > 0 && mayHaveBefore(bars[0].time) && browse({ pagesBack: pagesBack + 1 });
  const later = pagesBack > 0 && browse({ pagesBack: pagesBack - 1 });
  const save = hoursOf(bars) > 0 && (() => download(bars, costs?.amounts));
  return tag("div.row.spread", [
    tag("h2", text("energy")),
    tag("div#periods.row", periods),
    tag("div.row", [
      button("‹", earlier, { id: "earlier", "aria-label": text("earlier") }),
      button("›", later, { id: "later", "aria-label": text("later") }),
      button(text("cost"), browse({ inKroner: !inKroner }), {
        id: "in-kroner",
        "aria-pressed": inKroner,
      }),
      button("CSV", save, { id: "csv", "aria-label": text("csv") }),
    ]),
  ]);
}

const legend = () =>
  tag("div.row.legend", [
    [tag("i.import"), tag("small", text("import")), tag("i.export"), tag("small", text("export"))],
    view.period === "hour"
      ? [tag("i.import.estimated"), tag("small", text("estimated"))]
      : ["", tag("small", `≈ ${text("partly_estimated")}`)],
    tag("small", tag("a", text("all_hours"), { href: "api/history.csv", download: "" })),
  ]);

/** @param {Use} use */
export function draw(use) {
  const status = use(feeds.status);
  use(feeds.settings);
  const subject = [view, zone(), historyVersion(), view.inKroner && [settings(), session.changes]];
  const { bars = [], costs } = (now() && use(history.want(subject, bookedUntil(), load))) || {};
  const unplanned = view.inKroner && bars.length && !costs;
  const told = bars.length ? readout(bars, costs) : status && !status.time && text("no_clock");
  return [
    controls(bars, costs),
    tag("p#readout", told, { role: "status" }),
    chart(bars, costs),
    legend(),
    unplanned && tag("p", tag("a", text("choose_area"), { href: "#cost" })),
    costs?.money.doubtsOf(costs.doubts),
  ];
}
