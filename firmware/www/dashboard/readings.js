// The phases and the counters.
import { CLOCK, DAY } from "../core/calendar.js";
import { row } from "../core/parts.js";
import { date, feeds, health, settings } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { tag } from "../core/view.js";
import { kilo, number, words } from "../core/words.js";
import { TEXTS } from "./texts.js";

/** @import { Use } from "../core/parts.js" */

const { text } = words({ ...SHARED, ...TEXTS });

/** @type {(value: number | undefined, unit: string) => Content} */
const measure = (value, unit) =>
  value === undefined ? tag("small", text("absent")) : `${number(value, 1)} ${unit}`;

/** @type {(amperes: number, fuse: number, phase: string) => Content} */
function load(amperes, fuse, phase) {
  const share = Math.abs(amperes) / fuse;
  return [
    tag("progress", [], { value: share, "aria-label": `${phase} / ${fuse} A` }),
    tag(share > 1 ? "small.error" : "small", `${number(100 * share)}\u00a0%`),
  ];
}

/** @type {(live: Amounts, quantities: Status["quantities"]) => Content} */
function phases(live, quantities) {
  const { fuse } = settings();
  // A meter on one phase has no rows for the others.
  const present = [1, 2, 3].filter(
    (n) => (live[`voltage_l${n}`] ?? live[`current_l${n}`]) !== undefined,
  );
  if (!present.length) return row(tag("small", text("absent")));
  const lines = present.map((n) => {
    const volts = !quantities || `voltage_l${n}` in quantities ? live[`voltage_l${n}`] : undefined;
    const amperes = live[`current_l${n}`];
    const share = fuse && amperes !== undefined && load(amperes, fuse, `L${n}`);
    return row(`L${n}`, measure(volts, "V"), measure(amperes, "A"), share);
  });
  const heads = [
    tag("span.unseen", text("phases")),
    text("voltage"),
    text("current"),
    text("of_fuse", fuse),
  ];
  return [
    tag(
      "tr",
      heads.map((head) => tag("th", head)),
    ),
    lines,
  ];
}

/**
 * A sub-meter's name is its channel and code, and its kind is a unit, "gas" or "water".
 * @type {(name: string, value: unknown, kind?: string) => Tree}
 */
function counter(name, value, kind = "") {
  const [, reactive, side, rest] = name.match(/^(reactive_)?energy_(import|export)(.*)/) ?? [];
  if (side === "import" || side === "export") {
    const title = [
      text(side),
      reactive && text("reactive"),
      rest.replaceAll("_", " ").toUpperCase(),
    ];
    return row(title, kilo(value, reactive ? "varh" : "Wh"));
  }
  const named = kind === "gas" || kind === "water";
  const [channel, code] = name.split(":");
  const title = code ? `${text(named ? kind : "heat")} ${channel}` : name.replaceAll("_", " ");
  if (kind === "Wh" || kind === "varh") return row(title, kilo(value, kind));
  return row(title, `${number(value, 3)} ${named || kind === "m3" ? "m³" : kind}`);
}

function whyNoCounters() {
  const { meter = "" } = health();
  if (meter.endsWith("_key")) return text("counter_needs_key");
  return text(meter === "ok" ? "first_counter" : "no_counter");
}

/** @param {Use} use */
export function draw(use) {
  const [live, status] = [use(feeds.live), use(feeds.status)];
  const { quantities, energy = {}, counted } = status ?? {};
  /** @param {string} name */
  const order = (name) => name.replace("import", "1").replace("export", "2");
  const names = Object.keys(energy).sort((a, b) => order(a).localeCompare(order(b)));
  const counters = names.map((name) => counter(name, energy[name], quantities?.[name]));
  const when = counted
    ? text("counted", date(counted, { ...DAY, ...CLOCK }))
    : text("counted_before");
  return [
    tag("h2", text("phases")),
    tag("table#phases", live && phases(live, quantities)),
    tag("h2", text("counters")),
    tag("table#counters", names.length ? counters : status && row(whyNoCounters())),
    tag("small#counted", names.length && when),
  ];
}
