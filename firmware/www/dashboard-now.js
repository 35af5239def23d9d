// What the meter says right now: power, phases and counters.
import { axes } from "./axes.js";
import { CLOCK, DAY, HOUR } from "./calendar.js";
import { $, api, date, element, fill, kilo, number, row, stick, sum, text } from "./core.js";

let live = {};
let power = { watts: [] };
let chartDue = 0;

const absent = () => element("small", text("absent"));
const percent = (share) =>
  element(share > 1 ? "small.error" : "small", number(100 * share) + "\u00a0%");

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
  const named = kind === "gas" || kind === "water";
  const [channel, code] = name.split(":");
  const title = code ? `${text(named ? kind : "heat")} ${channel}` : name.replace(/_/g, " ");
  if (kind === "Wh" || kind === "varh") return row(title, kilo(value, kind));
  return row(title, `${number(value, 3)} ${named || kind === "m3" ? "m³" : (kind ?? "")}`);
}

function drawReadings() {
  const { quantities, energy: counters } = stick.status;
  const { fuse } = stick.settings;
  // A meter on one phase has no rows for the others.
  const phases = [1, 2, 3].filter((n) => `voltage_l${n}` in live || `current_l${n}` in live);
  const phase = (n) => {
    const volts = `voltage_l${n}` in quantities ? live[`voltage_l${n}`] : undefined;
    const amperes = live[`current_l${n}`];
    const load = { max: fuse, value: Math.abs(amperes), ariaLabel: `L${n} / ${fuse} A` };
    return row(
      "L" + n,
      volts === undefined ? absent() : number(volts, 1) + " V",
      amperes === undefined ? absent() : number(amperes, 1) + " A",
      amperes !== undefined && [element("progress", [], load), percent(load.value / fuse)],
    );
  };
  const heads = [text("phases"), text("voltage"), text("current"), text("of_fuse", fuse)];
  const head = heads.map((words, at) => element("th", element(at ? "span" : "span.unseen", words)));
  fill("#phases", phases.length ? [element("tr", head), ...phases.map(phase)] : row(absent()));

  const counter = (name) => {
    const [, reactive, side, rest] = name.match(/^(reactive_)?energy_(import|export)(.*)/) ?? [];
    if (!side) return otherCounter(name, counters[name], quantities[name]);
    const title =
      text(side) + (reactive ? text("reactive") : "") + rest.replace(/_/g, " ").toUpperCase();
    return row(title, kilo(counters[name], reactive ? "varh" : "Wh"));
  };
  const order = (name) => name.replace("import", "1").replace("export", "2");
  const names = Object.keys(counters).sort((a, b) => order(a).localeCompare(order(b)));
  const { counted, health } = stick.status;
  let promise = health.meter === "ok" ? "first_counter" : "no_counter";
  if (health.meter.endsWith("_key")) promise = "counter_needs_key";
  fill("#counters", names.length ? names.map(counter) : row(text(promise)));
  const when = counted
    ? text("counted", date(counted, { ...DAY, ...CLOCK }))
    : text("counted_before");
  fill("#counted", names.length && when);
}

export function draw() {
  drawPower();
  drawReadings();
}

export async function poll() {
  live = await api("live");
  if (Date.now() > chartDue) {
    power = await api("power");
    chartDue = Date.now() + (power.start ? 30000 : 5000);
  }
}
