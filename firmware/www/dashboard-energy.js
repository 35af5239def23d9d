// The history card: which hours, days or months are on show, and what they add up to.
import { CLOCK, DAY, HOUR, MONTH, addDays, addMonths } from "./calendar.js";
import { localDay, localTime, startOf } from "./calendar.js";
import { $, all, date, element, fill, kilo, load, stick, sum, text, zone } from "./core.js";
import { choose, drawBars } from "./dashboard-chart.js";
import { bookedUntil, findBeginning, hoursOf, mayHaveBefore } from "./dashboard-history.js";
import { historyVersion, missingWords, now, rows } from "./dashboard-history.js";

// `axis` and `readout` are forms of date, and `letters` is the length of a row's `local`.
const PERIODS = {
  hour: { count: 24, digits: 2, letters: 16, axis: CLOCK, readout: { ...DAY, ...CLOCK } },
  day: { count: 30, digits: 1, letters: 10, axis: DAY, readout: { ...DAY, year: "numeric" } },
  month: { count: 12, digits: 0, letters: 7, axis: { month: "short" }, readout: MONTH },
};

let wanted = { period: "hour", pagesBack: 0 };
let inKroner = false;
let shown = { period: "hour", bars: [] }; // a bar is a row of history with its `time` and `end`

const costs = () => load("companies bill prices months");

// When the period begins that lies so many steps after the latest.
function edge(period, steps) {
  if (period === "hour") return bookedUntil() + (steps - 1) * HOUR;
  const today = localDay(now(), zone());
  const first = period === "day" ? addDays(today, steps) : addMonths(today.slice(0, 7), steps);
  return startOf(first, zone());
}

export async function poll() {
  if (!now()) return;
  const asked = wanted;
  const { period, pagesBack } = asked;
  const plan = inKroner && stick.settings.price_plan;
  const version = [period, pagesBack, historyVersion(), plan].join();
  if (version === shown.version) return;
  const { count, letters } = PERIODS[period];
  const first = 1 - (pagesBack + 1) * count;
  const edges = Array.from({ length: count + 1 }, (_, index) => edge(period, first + index));
  const found = await rows(period, localDay(edges[0], zone()), localDay(edges[count] - 1, zone()));
  const bars = edges.slice(1).map((end, index) => {
    const time = edges[index];
    const row = found.find(({ start }) => time <= Date.parse(start) && Date.parse(start) < end);
    return { time, end, local: localTime(time, zone()).slice(0, letters), hours: 0, ...row };
  });
  if (Date.parse(bars[0].start) !== bars[0].time) await findBeginning();
  const months = inKroner && (await costs());
  if (months) await months.price(bars, period);
  if (asked === wanted) shown = { ...asked, bars, months, version };
}

// The readout tells of one bar, or with `index` null of them all.
function drawReadout(index) {
  const bars = shown.bars.filter((_, at) => index === null || at === index);
  if (!bars.length) return fill("#readout", text("no_history"));
  const { digits, readout } = PERIODS[shown.period];
  const hourly = shown.period === "hour";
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
      Number.isNaN(cost) ? text("unpriced") : element("b", shown.months.kroner(cost)),
      shown.months.plan().madeUp && " " + text("made_up"),
    ]);
  const [first, last] = [bars[0], bars.at(-1)];
  const ends = new Set([first.time, hourly ? last.end : last.time]);
  const hours = hoursOf(bars);
  const missing = (Math.min(last.end, bookedUntil()) - first.time) / HOUR - hours;
  const notes = [
    [...ends].map((time) => date(time, readout)).join(" – "),
    index !== null && first.estimated && text(hourly ? "estimated" : "partly_estimated"),
    hours && missing > 0 && missingWords(missing),
  ];
  fill("#readout", [
    hours ? amount("import") : text("no_history"),
    amount("export"),
    priced,
    element("small", notes.filter(Boolean).join(" · ")),
  ]);
}

export function draw() {
  const { period, bars, months } = shown;
  const hourly = period === "hour";
  const thousandths = (kroner) => (kroner > 0 ? kroner * 1000 : undefined);
  const forChart = (bar) => ({
    label: date(bar.time, PERIODS[period].axis),
    up: months ? thousandths(bar.kroner) : bar.energy_import,
    down: months ? thousandths(-bar.kroner) : bar.energy_export,
    mark: bar.estimated ? (hourly ? "estimated" : "partly") : "",
  });
  drawBars(bars.map(forChart), months ? "kr" : "Wh", drawReadout);
  fill(
    "#estimate-key",
    hourly ? [element("i.import.estimated"), text("estimated")] : "≈ " + text("partly_estimated"),
  );
  for (const button of all("#periods button"))
    button.setAttribute("aria-pressed", button.value === wanted.period);
  $("#later").disabled = !wanted.pagesBack;
  $("#earlier").disabled = !bars.length || !mayHaveBefore(bars[0].time);
  $("#csv").disabled = !hoursOf(bars);
}

function browse(period, pagesBack) {
  wanted = { period, pagesBack };
  choose(null);
  draw();
  poll().then(draw, () => {}); // the next poll tries again
}

for (const button of all("#periods button")) button.onclick = () => browse(button.value, 0);
// Counted from the page on show, so that quick presses cannot run past the history's start.
$("#earlier").onclick = () => browse(shown.period, shown.pagesBack + 1);
$("#later").onclick = () => browse(wanted.period, wanted.pagesBack - 1);
$("#in-kroner").onclick = async ({ target }) => {
  if (!(await costs()).plan().area) return (location.hash = "cost");
  target.ariaPressed = inKroner = !inKroner;
  browse(wanted.period, wanted.pagesBack);
};
$("#csv").onclick = async () => (await load("dashboard-csv")).download(shown.bars);
