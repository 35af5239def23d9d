// The history as a chart, and as a file for a spreadsheet.
import { axes, place } from "./axes.js";
import { CLOCK, DAY, HOUR, MONTH, localDay } from "./calendar.js";
import {
  $,
  all,
  api,
  date,
  element,
  fill,
  kilo,
  language,
  load,
  stick,
  sum,
  text,
  zone,
} from "./core.js";
import { historyVersion } from "./dashboard-totals.js";

// For each period: how many bars, and the forms of date on the axis and in the readout.
const PERIODS = {
  hour: [24, CLOCK, { ...DAY, ...CLOCK }],
  day: [30, DAY, { ...DAY, year: "numeric" }],
  month: [12, { month: "short" }, MONTH],
};

let energy = { period: "hour", bars: [] };
let energyOf; // what `energy` was loaded for
let period = "hour";
let pagesBack = 0;
let inKroner = false;
let chosen = null; // the bar in the readout

const localDate = (time) => localDay(time, zone());

const costs = () => load("companies bill prices months");

export async function poll() {
  const { time } = stick.status;
  const version = [
    historyVersion(),
    period,
    pagesBack,
    inKroner && stick.settings.price_plan,
  ].join();
  if (!time || version === energyOf) return;
  const asked = period;
  const [count] = PERIODS[period];
  const [year, month, day] = localDate(time).split("-").map(Number);
  // A time within the hour, day or month that lies so many back.
  const back = {
    hour: (steps) => (Math.floor(Date.parse(time) / HOUR) - 1 - steps) * HOUR,
    day: (steps) => Date.UTC(year, month - 1, day - steps, 12),
    month: (steps) => Date.UTC(year, month - steps, 0, 12),
  }[period];
  const times = Array.from({ length: count }, (_, index) =>
    back((pagesBack + 1) * count - 1 - index),
  );
  const from = period === "month" ? localDate(times[0]).slice(0, 8) + "01" : localDate(times[0]);
  const { rows } = await api(
    `history?period=${period}&from=${from}&to=${localDate(times[count - 1])}`,
  );
  const rowAt = (time) => {
    const local = localDate(time);
    return rows.find((found) =>
      asked === "hour" ? Date.parse(found.start) === time : local.startsWith(found.local),
    );
  };
  const bars = times.map((time) => ({ time, ...rowAt(time) }));
  const months = inKroner && (await costs());
  if (months) await months.price(bars, asked);
  energyOf = version;
  energy = { period: asked, bars, months };
}

export function draw() {
  const { bars } = energy;
  const [count, form] = PERIODS[energy.period];
  const moments = bars.map((bar, index) => [(100 * (index + 0.5)) / count, date(bar.time, form)]);
  // Above and below the line.
  const heights = (bar) =>
    energy.months
      ? [bar.kroner * 1000, -bar.kroner * 1000].map((size) => Math.max(size, 0) || undefined)
      : [bar.energy_import, bar.energy_export];
  const values = bars.map(heights).flatMap(([up, down]) => [up ?? 0, -down || 0]);
  const every = count / (innerWidth > 600 ? 6 : 3);
  const y = axes(
    "#energy-chart",
    values,
    energy.months ? "kr" : "Wh",
    moments.filter((_, index) => index % every === 1),
  );
  const hourly = energy.period === "hour";
  const column = (bar, index) => {
    const mark = bar.estimated ? (hourly ? ".estimated" : ".partly") : "";
    const piece = (side, top, value) =>
      value !== undefined && place(element(`i.${side}${mark}`), { top, height: y(0) - y(value) });
    const [up, down] = heights(bar);
    const pieces = [piece("import", y(up), up), down && piece("export", y(0), down)];
    return element("div", pieces, { onpointerenter: () => choose(index) });
  };
  fill("#bars", bars.map(column));
  fill(
    "#estimate-key",
    hourly ? [element("i.import.estimated"), text("estimated")] : "≈ " + text("partly_estimated"),
  );
  for (const button of all("#periods button"))
    button.setAttribute("aria-pressed", button.value === period);
  $("#later").disabled = !pagesBack;
  $("#earlier").disabled = !bars[0]?.hours;
  $("#csv").disabled = !bars.some((bar) => bar.hours);
  choose(chosen);
}

// The readout tells of one bar, or with `index` null of them all.
function choose(index) {
  chosen = index;
  all("#bars div").forEach((node, at) => (node.className = at === index ? "chosen" : ""));
  const bars = energy.bars.filter((_, at) => index === null || at === index);
  const ends = new Set([bars[0], bars[bars.length - 1]].filter(Boolean));
  const digits = { hour: 2, day: 1, month: 0 }[energy.period];
  const amount = (side) =>
    bars.some((bar) => "energy_" + side in bar) &&
    element("span", [
      text(side) + " ",
      element("b", kilo(sum(bars.map((bar) => bar["energy_" + side])), "Wh", digits)),
    ]);
  const cost = sum(bars.map((bar) => bar.kroner));
  const priced =
    bars.some((bar) => "kroner" in bar) &&
    element("span", [
      Number.isNaN(cost) ? text("unpriced") : element("b", energy.months.kroner(cost)),
      energy.months.plan().madeUp && " " + text("made_up"),
    ]);
  const amounts = [amount("import"), amount("export"), priced].filter(Boolean);
  fill("#readout", [
    ...(amounts.length ? amounts : [text("no_history")]),
    element("small", [
      [...ends].map((bar) => date(bar.time, PERIODS[energy.period][2])).join(" – "),
      index !== null &&
        bars[0]?.estimated &&
        " · " + text(energy.period === "hour" ? "estimated" : "partly_estimated"),
    ]),
  ]);
}

// Nordic spreadsheets part columns at semicolons, because their numbers have commas.
function download() {
  const [separator, point] = language === "en" ? [",", "."] : [";", ","];
  const kWh = (wh) => (wh === undefined ? "" : (wh / 1000).toFixed(3).replace(".", point));
  const bars = energy.bars.filter((bar) => bar.hours);
  const lines = [
    [
      text("start"),
      text("import") + " (kWh)",
      text("export") + " (kWh)",
      text("estimated"),
      text("hour"),
    ],
    ...bars.map((bar) => [
      bar.local.replace("T", " "),
      kWh(bar.energy_import),
      kWh(bar.energy_export),
      bar.estimated ? text("yes") : "",
      bar.hours,
    ]),
  ];
  const file = new Blob(["\ufeff", ...lines.map((line) => line.join(separator) + "\r\n")]);
  const name = `hanstick-${bars[0].local.slice(0, 10)}-${bars.at(-1).local.slice(0, 10)}.csv`;
  element("a", [], { href: URL.createObjectURL(file), download: name }).click();
}

function browse(newPeriod, newPagesBack) {
  period = newPeriod;
  pagesBack = newPagesBack;
  chosen = null;
  poll().then(draw, () => {});
}

for (const button of all("#periods button")) button.onclick = () => browse(button.value, 0);
$("#in-kroner").onclick = async ({ target }) => {
  if (!(await costs()).plan().area) return (location.hash = "cost");
  target.ariaPressed = inKroner = !inKroner;
  browse(period, pagesBack);
};
$("#csv").onclick = download;
$("#earlier").onclick = () => browse(period, pagesBack + 1);
$("#later").onclick = () => browse(period, pagesBack - 1);
$("#energy-chart").onmouseleave = $("#energy-chart").onblur = () => choose(null);
$("#energy-chart").onkeydown = ({ key }) => {
  const move = { ArrowLeft: -1, ArrowRight: 1 }[key];
  const count = energy.bars.length;
  if (move && count) choose(((chosen ?? (move < 0 ? 0 : -1)) + move + count) % count);
};
