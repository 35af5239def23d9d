// Power, phases, counters, energy and the tariff.
import {
  $,
  all,
  api,
  date,
  element,
  fill,
  hint,
  number,
  report,
  row,
  stick,
  text,
} from "./core.js";

// One at a time, as in start.js.
await import("./dashboard-texts.js");
const { LAYOUT } = await import("./dashboard-layout.js");
$("#dashboard-page").innerHTML = LAYOUT;
await new Promise((onload) => {
  const href = new URL("dashboard.css", import.meta.url);
  document.head.append(element("link", [], { rel: "stylesheet", href, onload, onerror: onload }));
});

const HOUR = 3600000;
const CLOCK = { hour: "2-digit", minute: "2-digit" };
const DAY = { day: "numeric", month: "short" };
// For each period: how many bars, and the forms of date on the axis and in the readout.
const PERIODS = {
  hour: [24, CLOCK, { ...DAY, ...CLOCK }],
  day: [30, DAY, { ...DAY, year: "numeric" }],
  month: [12, { month: "short" }, { month: "long", year: "numeric" }],
};

let live = {};
let power = { watts: [] };
let discarded = [];
let chartsDue = 0;
let energy = { period: "hour", bars: [] };
let energyOf; // what `energy` was loaded for
let period = "hour";
let pagesBack = 0;
let chosen = null; // the bar in the readout

const absent = () => element("small", text("absent"));
const kilo = (value, unit, digits = 2) => `${number(value / 1000, digits)}\u00a0k${unit}`;
const localDate = (time) => date(time, { dateStyle: "short" }, "sv");
const sum = (values) => values.reduce((total, value) => total + (value ?? 0), 0);

function place(node, shares) {
  for (const side in shares) node.style[side] = shares[side] + "%";
  return node;
}

// Draws round levels and the `moments` as [percent from the left, words].
// Gives the function from a value to percent from the top.
function axes(chart, values, unit, moments) {
  const high = Math.max(100, ...values);
  const low = Math.min(0, ...values);
  const decade = 10 ** Math.floor(Math.log10((high - low) / 5));
  const gap = [1, 2, 5, 10].map((factor) => factor * decade).find((size) => size * 5 >= high - low);
  const top = Math.ceil(high / gap) * gap;
  const bottom = low * 1.05;
  const [divisor, prefix] = gap < 1000 ? [1, ""] : [1000, "k"];
  const y = (value) => (100 * (top - value)) / (top - bottom);
  const marks = moments.map(([left, words]) => place(element("small.moment", words), { left }));
  marks.push(element("small.unit", prefix + unit));
  for (let level = top; level >= bottom; level -= gap) {
    marks.push(
      place(element("small.level", element("span", number(level / divisor))), { top: y(level) }),
    );
  }
  fill(chart + " .axes", marks);
  return y;
}

function drawPower() {
  const total = (name) => live[name] ?? sum([1, 2, 3].map((phase) => live[`${name}_l${phase}`]));
  const net = total("power_import") - total("power_export");
  const side = net < 0 ? "export" : "import";
  const known = "power_import" in live || "power_import_l1" in live;
  fill("#power", [
    element("b.big", known ? number(Math.abs(net)) + " W" : "–"),
    known ? element("b." + side, (net < 0 ? "↑ " : "↓ ") + text(side)) : text("absent"),
  ]);

  // The right edge is now, also when the meter has stopped sending.
  const stride = power.step * 1000;
  const begin = Date.parse(stick.status.time) - HOUR;
  const first = Math.floor((Date.parse(power.start) - begin) / stride);
  const points = Array.from({ length: 120 }, (_, x) => power.watts[x - first] ?? null);
  const quarters = [1, 2, 3, 4].map((count) => begin - (begin % (HOUR / 4)) + (count * HOUR) / 4);
  const moments = begin
    ? quarters.map((time) => [(100 * (time - begin)) / HOUR, date(time, CLOCK)])
    : [];
  const y = axes("#power-chart", points, "W", moments);
  // An unknown stretch is a gap in the line, not a fall to zero.
  const runs = [];
  points.forEach((watts, x) => {
    if (watts === null) return;
    if ((points[x - 1] ?? null) === null) runs.push([[x, watts]]);
    runs[runs.length - 1].push([x + 1, watts]);
  });
  const trace = (run, limit) => run.map(([x, watts]) => `${x} ${y(limit(watts))}`).join("L");
  const area = (limit) =>
    runs.map((run) => `M${run[0][0]} ${y(0)}L${trace(run, limit)}V${y(0)}`).join("");
  $("path.import").setAttribute(
    "d",
    area((watts) => Math.max(watts, 0)),
  );
  $("path.export").setAttribute(
    "d",
    area((watts) => Math.min(watts, 0)),
  );
  $("path.line").setAttribute("d", runs.map((run) => "M" + trace(run, Number)).join(""));
}

// A sub-meter's name is its channel and code, and its kind is a unit, "gas" or "water".
function otherCounter(name, value, kind) {
  const volume = kind === "gas" || kind === "water";
  const [channel, code] = name.split(":");
  const title = code ? `${text(volume ? kind : "heat")} ${channel}` : name.replace(/_/g, " ");
  if (kind === "Wh" || kind === "varh") return row(title, kilo(value, kind));
  return row(title, `${number(value, 3)} ${volume ? "m³" : (kind ?? "")}`);
}

function drawReadings() {
  const { quantities, energy: counters } = stick.status;
  const reading = (name, unit) =>
    name in live && (unit === "A" || name in quantities)
      ? `${number(live[name], 1)} ${unit}`
      : absent();
  fill("#phases", [
    element("tr", [element("td"), element("th", text("voltage")), element("th", text("current"))]),
    ...[1, 2, 3].map((phase) =>
      row("L" + phase, reading("voltage_l" + phase, "V"), reading("current_l" + phase, "A")),
    ),
  ]);

  const counter = (name) => {
    const [, reactive, side, rest] = name.match(/^(reactive_)?energy_(import|export)(.*)/) ?? [];
    if (!side) return otherCounter(name, counters[name], quantities[name]);
    const title =
      text(side) + (reactive ? text("reactive") : "") + rest.replace(/_/g, " ").toUpperCase();
    return row(title, kilo(counters[name], reactive ? "varh" : "Wh"));
  };
  const order = (name) => name.replace("import", "1").replace("export", "2");
  const names = Object.keys(counters).sort((a, b) => order(a).localeCompare(order(b)));
  fill("#counters", names.length ? names.map(counter) : row(text("first_counter")));
}

async function loadEnergy() {
  const { time } = stick.status;
  // An hour is booked soon after it ends, and the history is costly to read.
  const version = [
    time?.slice(0, 13),
    time?.slice(14) > "02",
    stick.settings.time_zone,
    period,
    pagesBack,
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
  energyOf = version;
  energy = { period: asked, bars: times.map((time) => ({ time, ...rowAt(time) })) };
}

function drawEnergy() {
  const { bars } = energy;
  const [count, form] = PERIODS[energy.period];
  const moments = bars.map((bar, index) => [(100 * (index + 0.5)) / count, date(bar.time, form)]);
  const values = bars.flatMap((bar) => [bar.energy_import ?? 0, -bar.energy_export || 0]);
  const every = count / (innerWidth > 600 ? 6 : 3);
  const y = axes(
    "#energy-chart",
    values,
    "Wh",
    moments.filter((_, index) => index % every === 1),
  );
  const hourly = energy.period === "hour";
  const column = (bar, index) => {
    const mark = bar.estimated ? (hourly ? ".estimated" : ".partly") : "";
    const piece = (side, top, value) =>
      value !== undefined && place(element(`i.${side}${mark}`), { top, height: y(0) - y(value) });
    const pieces = [
      piece("import", y(bar.energy_import), bar.energy_import),
      bar.energy_export && piece("export", y(0), bar.energy_export),
    ];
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
  $("#csv").href = "api/history.csv?period=" + period;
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
  const amounts = [amount("import"), amount("export")].filter(Boolean);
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

function changePeaks(method, body) {
  $("#tariff-title").focus();
  report($("#peak-verdict"), async () => {
    ({ discarded } = await api("peaks", method, body));
    stick.status = await api("status");
    drawTariff();
  });
}

function drawTariff() {
  const { tariff } = stick.status;
  const { mean, step_from, step_to } = tariff;
  const limits = step_to
    ? `${number(step_from / 1000, 1)}–${kilo(step_to, "W", 1)}`
    : "≥ " + kilo(step_from, "W", 1);
  fill("#mean", [
    element(
      "p",
      "mean" in tariff
        ? [element("b.big", kilo(mean, "W")), element("small", text("mean"))]
        : text("no_peaks"),
    ),
    step_to &&
      "mean" in tariff &&
      element("progress", [], {
        max: step_to - step_from,
        value: mean - step_from,
        ariaLabel: limits,
      }),
    tariff.step && element("small", text("step", tariff.step, limits)),
  ]);

  const peaks = [];
  for (let rank = 1; "peak_" + rank in tariff; rank += 1) {
    const start = tariff[`peak_${rank}_start`];
    const when = date(start, PERIODS.hour[2]);
    const button = element("button", text("discard"), {
      ariaLabel: `${text("discard")} ${when}`,
      onclick: () => changePeaks("POST", { discard: start }),
    });
    const note = tariff[`peak_${rank}_estimated`] && element("small", text("estimated"));
    peaks.push(row([when, note], kilo(tariff["peak_" + rank], "W"), button));
  }
  fill("#peaks", peaks);
  fill(
    "#undo",
    discarded.length &&
      element("button", text("undo", discarded.length), { onclick: () => changePeaks("DELETE") }),
  );

  const figure = (key, unit) =>
    row(
      [text(key), element("small", hint(key))],
      key in tariff
        ? (tariff.estimated ? "≈ " : "") + kilo(tariff[key], unit)
        : element("small", text("unknown")),
    );
  fill("#outlook", [
    figure("used", "Wh"),
    figure("forecast", "Wh"),
    figure("headroom", "W"),
    tariff.counts === false && row(text("not_counted")),
  ]);
}

export function drawDashboard() {
  drawPower();
  drawReadings();
  drawEnergy();
  drawTariff();
}

export async function pollDashboard() {
  live = await api("live");
  if (Date.now() > chartsDue) {
    power = await api("power");
    ({ discarded } = await api("peaks"));
    chartsDue = Date.now() + (power.start ? 30000 : 5000);
  }
  await loadEnergy();
}

function browse(newPeriod, newPagesBack) {
  period = newPeriod;
  pagesBack = newPagesBack;
  chosen = null;
  loadEnergy().then(drawEnergy, () => {});
}

for (const button of all("#periods button")) button.onclick = () => browse(button.value, 0);
$("#earlier").onclick = () => browse(period, pagesBack + 1);
$("#later").onclick = () => browse(period, pagesBack - 1);
$("#energy-chart").onmouseleave = $("#energy-chart").onblur = () => choose(null);
$("#energy-chart").onkeydown = ({ key }) => {
  const move = { ArrowLeft: -1, ArrowRight: 1 }[key];
  const count = energy.bars.length;
  if (move && count) choose(((chosen ?? (move < 0 ? 0 : -1)) + move + count) % count);
};
