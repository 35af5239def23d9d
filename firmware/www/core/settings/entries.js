// Settings as people write them. The stick reads the same text in the same way, in its
// `web/*_rules.py`. But where that must choose between two meanings, the portal asks.
import { DAY } from "../calendar.js";
import { Question } from "../forms/form.js";
import { decimal, need, unambiguous } from "../forms/numbers.js";
import { TEXTS as FORMS } from "../forms/texts.js";
import { kilo, language, moment, words } from "../words.js";

/**
 * @import { Reading } from "../forms/form.js"
 * @typedef {(entry: string, low: number, high: number) => Reading} Reader
 */

const { text } = words(FORMS);
const NOT_IN_HOST = /[^\w.-]|^[-._]|[-._]$/;
const MOST_STEPS = 20;

/** @type {(entry: string, low: number, high: number, unit?: string) => number} */
function whole(entry, low, high, unit = "") {
  const value = decimal(entry.replace(new RegExp(`${unit}\\s*$`, "i"), ""));
  need(Number.isInteger(value) && low <= value && value <= high, "not_within", entry, low, high);
  return value;
}

/** @type {(entry: string, low: number, high: number) => string} */
function sized(entry, low, high) {
  const size = new TextEncoder().encode(entry).length;
  const length = size > high ? size : [...entry].length;
  need(entry || !low, "is_empty");
  need(
    low <= length && length <= high,
    "wrong_length",
    length,
    low < high ? `${low}–${high}` : low,
  );
  return entry;
}

/** @type {(entry: string, forbidden: RegExp) => string} */
function without(entry, forbidden) {
  const [found] = entry.match(forbidden) ?? [];
  need(!found, "not_allowed", found);
  return entry;
}

/** @param {number} watts */
const inKilowatts = (watts) => kilo(watts, "W", String(watts / 1000).split(".")[1]?.length ?? 0);

/** @type {(entry: string, low: number, high: number, factor?: number) => number} */
function power(entry, low, high, factor = 1000) {
  const value = Number((decimal(entry.replace(/k?w$/i, "")) * factor).toFixed(6));
  need(Number.isInteger(value) && low <= value && value <= high, "not_kilowatts", entry);
  return value;
}

/** A bare number is in the unit that puts it within the range. @type {Reader} */
function target(entry, low, high) {
  if (!entry) return { value: null };
  const bare = decimal(entry);
  if (low <= bare && bare <= high / 1000) {
    throw new Question(["kW", "W"].map((unit) => [`${entry} ${unit}`, `${entry} ${unit}`]));
  }
  const value = power(entry, low, high, /kw/i.test(entry) || bare < low ? 1000 : 1);
  return { value, understood: entry !== String(value / 1000) && inKilowatts(value) };
}

/** A lone comma is a decimal one, as in 7,5. But 2,5 could also be two steps. @type {Reader} */
function steps(entry, low, high) {
  const parts = entry
    .replace(/kw/gi, " ")
    .split(/[;\s]+/)
    .map((word) => word.replace(/^,+|,+$/g, ""))
    .filter(Boolean);
  need(!parts.some((word) => word.match(/w/i)), "not_kilowatts", entry);
  const [, first, second] = (parts.length === 1 && parts[0].match(/^([1-9]\d*),(\d{1,3})$/)) || [];
  if (Number(first) < Number(second)) {
    const meanings = [`${first}.${second}`, `${first}; ${second}`];
    throw new Question(
      meanings.map((plain) => [plain, String(steps(plain, low, high).understood)]),
    );
  }
  const value = parts
    .flatMap((word) => (/,.*,|\./.test(word) ? word.split(",").filter(Boolean) : word))
    .map((word) => power(word, low, high));
  need(
    value.every((step, at) => !at || step > value[at - 1]),
    "not_rising",
  );
  need(value.length <= MOST_STEPS, "not_within", value.length, 0, MOST_STEPS);
  return { value, understood: value.map(inKilowatts).join(" · ") };
}

/** @param {string} day as it is stored */
const moving = (day) =>
  day.replace("easter", text("easter")).replace("midsummer-eve", text("midsummer"));
/** @param {string} day */
const spelled = (day) => (/^\d/.test(day) ? moment(`2028-${day}T12:00Z`, "UTC", DAY) : moving(day));

/** @type {(word: string, low: number, high: number) => string} */
function holiday(word, low, high) {
  const [, easter, days = "0"] = word.match(/^(easter|påske?)([-+]\d+)?$/i) ?? [];
  if (easter) return `easter${Number(days) < 0 ? "" : "+"}${whole(days, low, high)}`;
  if (/^(midsummer-eve|midsommarafton|midtsommeraften)$/i.test(word)) return "midsummer-eve";
  const [, first = "", mark, second = ""] = word.match(/^(\d\d?)([-./])(\d\d?)\.?$/) ?? [];
  const [month, day] = mark === "-" && Number(first) <= 12 ? [first, second] : [second, first];
  const iso = `2028-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
  need(new Date(iso).toJSON()?.startsWith(iso), "not_date", word);
  return iso.slice(5);
}

/** With a hyphen, Swedes put the month first, and Norwegians the day. @type {Reader} */
function holidays(entry, low, high) {
  const parts = entry.split(/[,;\s]+/).filter(Boolean);
  const days = parts.map((word) => holiday(word, low, high));
  parts.forEach((word) => {
    const [, a, b] = word.match(/^(\d+)-(\d+)/)?.map(Number) ?? [];
    if (!(a <= 12 && b <= 12 && a !== b)) return;
    /** @param {string} day */
    const meaning = (day) => [
      parts.map((one) => (one === word ? day : one)).join(" "),
      spelled(holiday(day, low, high)),
    ];
    throw new Question([`${a}.${b}`, `${b}.${a}`].map(meaning));
  });
  const value = [...new Set(days)].sort();
  return { value, understood: value.map(spelled).join(" · ") };
}

/** @type {Reader} */
function hours(entry, low, high) {
  const value = entry
    .replace(/:00/g, "")
    .split(/[-–,;\s]+/)
    .map(decimal);
  const sound = value.every((hour) => Number.isInteger(hour) && low <= hour && hour <= high);
  need(sound && value.length === 2 && value[0] !== value[1] && value[0] < high, "not_hours");
  return { value };
}

/** @type {Reader} */
function key(entry, low, high) {
  const digits = without(entry.replace(/0x|[\s:,-]/gi, ""), /[^\da-f]/i);
  return { value: digits && sized(digits.toLowerCase(), low, high) };
}

/** @type {Reader} */
function codes(entry, _, high) {
  const value = entry.split(/[;\n]/).flatMap((list) => list.replace(/\s/g, "") || []);
  const lists = value.map((list) => list.split(","));
  for (const one of lists.flat()) {
    const groups = one.match(/^(\d+)\.(\d+)\.(\d+)(?::[-+]?[0-6])?$/)?.slice(1);
    const sound = groups?.every((group) => String(Number(group) % 256) === group);
    need(one === "-" || sound, "not_code", one);
  }
  const sizes = lists.map((list) => list.length);
  need(new Set(sizes).size === sizes.length, "same_size");
  sized(value.join(""), 0, high);
  return { value, understood: sizes.map((size) => text("list_of", size)).join(" · ") };
}

/** @type {Reader} */
function fuse(entry, low, high) {
  need(entry, "is_empty");
  const value = whole(entry.replace(/^[123]\s*[x×]/i, ""), low, high, "a?");
  return { value, understood: entry !== String(value) && `${value} A` };
}

/** @type {Reader} */
function ratio(entry, low, high) {
  const parts = entry.split(/[/:]/).map((part) => decimal(part.replace(/a\s*$/i, "")));
  const value = parts[0] / (parts[1] ?? 1);
  const sound = [...parts, value].every(
    (one) => Number.isInteger(one) && low <= one && one <= high,
  );
  need(sound && parts.length < 3, "not_ratio", entry);
  return { value, understood: entry !== String(value) && `× ${value}` };
}

/** @type {Reader} */
function percent(entry, low, high) {
  const fraction = /^0*([.,]\d\d?0*|1[.,]0*)$/.test(entry);
  const value = fraction ? Math.round(decimal(entry) * 100) : whole(entry, low, high, "%?");
  return { value, understood: entry !== String(value) && `${value} %` };
}

/** @type {Reader} */
function certificate(entry, low, high) {
  need(
    !entry || (entry.includes("BEGIN CERTIFICATE") && !entry.includes("PRIVATE KEY")),
    "not_pem",
  );
  return { value: sized(entry, low, high) };
}

/** A phone's number pad may have a comma and no point. @type {Reader} */
function address(entry) {
  const parts = entry.split(/[.,]/).map((part) => (/^\d+$/.test(part) ? Number(part) : NaN));
  const ordinary = parts[0] > 0 && parts[0] < 224 && parts[0] !== 127;
  const sound = ordinary && parts.length === 4 && parts.every((part) => part < 256);
  need(!entry || sound, "not_address", entry);
  return { value: entry && parts.join(".") };
}

/** @type {Reader} */
function netmask(entry, low, high) {
  const given = entry.replaceAll(",", ".").replace(/^\//, "") || "24";
  /** @param {number} bits */
  const dotted = (bits) => [24, 16, 8, 0].map((at) => ((-1 << (32 - bits)) >>> at) & 255).join(".");
  const sizes = Array.from({ length: high - low + 1 }, (_, at) => low + at);
  const bits = sizes.find((size) => given === String(size) || given === dotted(size)) ?? 0;
  need(bits, "not_netmask", entry);
  return { value: dotted(bits), understood: given !== dotted(bits) && dotted(bits) };
}

/** @type {Reader} */
function port(entry, low, high) {
  const value = whole(entry || "0", low, high);
  need(value !== 80, "not_allowed", value);
  return { value };
}

/** @type {(read: Reader) => Reader} */
const asking = (read) => (entry, low, high) => unambiguous(entry, (one) => read(one, low, high));

/** @type {Partial<Record<string, Reader>>} by kind. Those that are chosen, not typed, need none. */
const READERS = {
  text: (entry, low, high) => ({ value: sized(entry, low, high) }),
  password: (entry, low, high) => ({ value: sized(entry, low, high) }),
  exact: (entry, low, high) => ({ value: entry && sized(entry, low, high) }),
  name: (entry, ...range) => ({
    value: sized(without(entry, /[^a-z\d-]|^-|-$/i), ...range).toLowerCase(),
  }),
  host: (entry, ...range) => ({
    value: sized(without(entry, NOT_IN_HOST), ...range).toLowerCase(),
  }),
  topic: (entry, ...range) => ({
    value: sized(without(entry.replace(/^\/+|\/+$/g, ""), /[+#]|^\$/), ...range),
  }),
  whole: asking((entry, ...range) => ({ value: whole(entry, ...range) })),
  seconds: asking((entry, ...range) => ({ value: whole(entry || "0", ...range, "s?") })),
  scale: (entry, ...range) => ({ value: entry === "auto" ? null : whole(entry, ...range) }),
  port: asking(port),
  fuse: asking(fuse),
  ratio: asking(ratio),
  address,
  netmask,
  certificate,
  key,
  codes,
  target,
  steps,
  hours,
  holidays,
  percent,
};

/** @type {(kind: string, entry: string, range?: number[]) => Reading} */
export function read(kind, entry, [low, high] = [0, 0]) {
  const plain = kind === "exact" ? entry : entry.replaceAll("\u00a0", " ").trim();
  return READERS[kind]?.(plain, low, high) ?? { value: plain };
}

/**
 * The settings in a broker's address, such as mqtts://host:8883.
 * @type {(entry: string) => { mqtt_host: string, mqtt_port?: number, mqtt_tls?: boolean }}
 */
export function brokerAddress(entry) {
  const [, scheme = "", host, given] =
    entry.trim().match(/^(?:(\w+):\/\/)?(.*?)(?::(\d+))?\/*$/s) ?? [];
  need(!/^http/i.test(scheme) && given !== "8123", "web_address", host.replace(/[:/].*/, ""));
  need(/^(mqtts?|tcp|ssl|tls|)$/i.test(scheme), "not_allowed", `${scheme}://`);
  need(host || !entry.trim(), "not_allowed", entry);
  const mqtt_tls = /^(mqtts|ssl|tls)$/i.test(scheme);
  return {
    mqtt_host: host,
    ...(scheme && { mqtt_tls, mqtt_port: mqtt_tls ? 8883 : 1883 }),
    ...(given && { mqtt_port: whole(given, 1, 65535) }),
  };
}

/** A stored value as text that reads back as the same. @type {(kind: string, value: unknown) => string} */
export function written(kind, value) {
  /** @param {number} watts */
  const kW = (watts) => String(watts / 1000).replace(".", language() === "en" ? "." : ",");
  /** @param {string} day */
  const dayFirst = (day) => (/^\d/.test(day) ? day.split("-").reverse().join(".") : moving(day));
  if (Array.isArray(value)) {
    if (kind === "steps")
      return value.length === 1 ? String(value[0] / 1000) : value.map(kW).join("; ");
    if (kind === "codes") return value.join("; ");
    return kind === "holidays" ? value.map(dayFirst).join(", ") : value.join("-");
  }
  if (kind === "target" && typeof value === "number") return kW(value) + (value < 1e5 ? "" : " kW");
  return String(value ?? (kind === "scale" ? "auto" : ""));
}
