// Where things stand between meter, WiFi and broker.
import { card, row } from "../core/parts.js";
import { stateOf } from "../core/states/state.js";
import { TEXTS as STATES } from "../core/states/texts.js";
import { date, feeds, health, settings } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { tag } from "../core/view.js";
import { number, words } from "../core/words.js";
import { TEXTS } from "./texts.js";

/** @import { Use } from "../core/parts.js" */

const { text, hint, name, advice } = words({ ...SHARED, ...STATES, ...TEXTS });
// By how the meter's type, or its telegram's header, begins.
const MAKES = {
  Aidon: /^(6[45]\d\d$|ADN)/,
  Kaifa: /^(MA\d|KFM)/,
  Kamstrup: /^(68\d{5}|KAM|KMP)/,
  "Landis+Gyr": /^(LG[FZ]|XMX)/,
  Iskraemeco: /^ISK/,
  Sagemcom: /^Ene/,
};

/** @param {...unknown} parts */
const join = (...parts) => parts.filter(Boolean).join(" · ");
/** @param {RegExp} pattern */
const healthKeys = (pattern) =>
  Object.keys(health()).filter((key) => pattern.test(key) && health()[key] !== undefined);

/** @param {Use} use */
function links(use) {
  const status = use(feeds.status) ?? {};
  const { meter_type = "", stream = "off" } = status;
  const { meter, line, signal } = health();
  const { mqtt_host, mqtt_port } = settings();
  const [make] = Object.entries(MAKES).find(([, begins]) => begins.test(meter_type)) ?? [];
  const radio = [signal && `${signal} dBm`, status.access_point && text("access_point")];
  return [
    stateOf("meter", meter, join(make, meter_type, status.meter_id, line)),
    stateOf("wifi", status.wifi, join(status.ssid, status.address, ...radio)),
    stateOf("broker", status.broker, mqtt_host && [mqtt_host, mqtt_port && `:${mqtt_port}`]),
    stream !== "off" && stateOf("stream", stream),
  ];
}

/** @param {Use} use */
function unknownLists(use) {
  /** @param {(number | string | undefined)[]} values */
  const list = (values) => [
    tag("h3", text("values", values.length)),
    tag(
      "ol.values",
      values.map((value) => tag("li", String(value ?? "–"))),
    ),
  ];
  return [
    tag("h2", text("unknown_lists")),
    tag("p", hint("unknown_lists")),
    use(feeds.status)?.unknown_lists?.map(list),
    tag("a.button", text("name_them"), { href: "#settings/list_codes" }),
  ];
}

/** @param {Use} use */
function capture(use) {
  const silent = use(feeds.status)?.received === 0;
  return [
    tag("h2", text("capture")),
    tag("p", text(silent ? "capture_empty" : "capture_holds")),
    !silent && tag("a.button", text("download"), { href: "api/capture", download: "" }),
  ];
}

/** @param {Use} use */
function details(use) {
  const status = use(feeds.status) ?? {};
  const { clock, uptime, reset_cause = "unknown", version } = health();
  /** @type {Values} */
  const counts = { ...status, ...health() };
  /** @param {keyof typeof TEXTS} key */
  const count = (key) => row(text(key), number(counts[key]));
  const source = clock && tag("small", text(clock === "ntp" ? "time_server" : "meter"));
  const running = uptime !== undefined && [Math.floor(uptime / 3600), Math.floor(uptime / 60) % 60];
  return [
    tag("h2", text("details")),
    tag("table#details", [
      [count("received"), count("messages"), count("errors")],
      healthKeys(/^errors_/).map((key) => row(`– ${name(key.slice(7))}`, number(counts[key]))),
      [count("overruns"), count("withheld"), count("stale"), count("unsent_hours")],
      [count("free_heap"), count("system_heap"), count("system_heap_least")],
      healthKeys(/^found_/).map((key) => row(name(key), `× ${10 ** Number(counts[key])}`)),
      row(text("clock"), status.time ? [date(status.time), source] : text("unknown")),
      row(text("uptime"), running ? text("duration", ...running) : "–"),
      row(text("reset_cause"), name(reset_cause)),
      row(text("software"), version ?? "–"),
      row(text("device"), [status.board ?? "–", tag("small", status.id)]),
    ]),
  ];
}

/** @param {Use} use */
function faults(use) {
  const told = use(feeds.status)?.health;
  const found = healthKeys(/_fault$/).map((key) => {
    const cause = String(health()[key]);
    return tag("p", [
      tag("small", name(key.slice(0, -6))),
      tag("b", name(cause)),
      tag("br"),
      advice(cause),
    ]);
  });
  const none = tag("p", text(told ? "none" : "unknown"));
  return [tag("h2", text("faults")), tag("small", hint("faults")), found.length ? found : none];
}

export const draw = () => [
  tag("h1#title", text("diagnosis"), { tabindex: -1 }),
  card("#steps.wide", links),
  card("#capture", capture),
  Boolean(feeds.status.value?.unknown_lists?.length) && card("#unknown", unknownLists),
  card("#counts.wide", details),
  card("#faults", faults),
];
