// The owner's language: texts, numbers and dates.
//
// Each folder has a table of its texts. An entry has one for each language, in which "|" comes
// before a hint and "{}" stands for a value.

export const LANGUAGES = ["en", "nb", "sv"];
let chosen = "en";

export const language = () => chosen;
export const locale = () => (chosen === "en" ? "en-GB" : chosen);

/** Takes the first of the wishes that the portal speaks. @param {readonly string[]} wishes */
export function chooseLanguage(wishes) {
  const tags = wishes.map((wish) => wish.slice(0, 2).replace(/no|nn/, "nb"));
  chosen = tags.find((one) => LANGUAGES.includes(one)) ?? "en";
}

/**
 * `text` and `hint` take the table's keys, which tsc checks. `name` and `advice` are the same for
 * what the stick says, and let a word that they do not know stand for itself.
 * @template {Record<string, string[]>} Table
 * @param {Table} table
 */
export function words(table) {
  /** @param {string} key */
  const parts = (key) =>
    Object.hasOwn(table, key) ? table[key][LANGUAGES.indexOf(chosen)].split("|") : [key];
  /** @type {(key: string, ...values: unknown[]) => string} */
  const name = (key, ...values) =>
    parts(key)[0].replace(/{}/g, () => String(values.shift() ?? "–"));
  /** @type {(key: string) => string} */
  const advice = (key) => parts(key)[1] ?? "";
  /** @type {(key: keyof Table & string, ...values: unknown[]) => string} */
  const text = name;
  /** @type {(key: keyof Table & string) => string} */
  const hint = advice;
  return { text, hint, name, advice };
}

/** A dash for what is not known. @type {(value: unknown, digits?: number) => string} */
export function number(value, digits = 0) {
  if (typeof value !== "number" || !Number.isFinite(value)) return "–";
  const form = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return (Number(value.toFixed(digits)) ? value : 0).toLocaleString(locale(), form); // no "-0"
}

/** @type {(value: unknown, unit: string, digits?: number) => string} */
export const kilo = (value, unit, digits = 2) =>
  `${number(Number(value) / 1000, digits)}\u00a0k${unit}`;

/** @type {(time: number | string, timeZone: string, form?: Intl.DateTimeFormatOptions) => string} */
export function moment(time, timeZone, form) {
  const when = new Date(time);
  return Number.isNaN(when.getTime()) ? "–" : when.toLocaleString(locale(), { timeZone, ...form });
}

/** Such as "12 seconds ago". @param {number} ms */
export function ago(ms) {
  const form = new Intl.RelativeTimeFormat(locale());
  if (ms < 90000) return form.format(-Math.round(ms / 1000), "second");
  return form.format(-Math.round(ms / 60000), "minute");
}

/** A failure that has words for the owner. */
export class Problem extends Error {
  /** @param {Words} explain */
  constructor(explain) {
    super();
    this.explain = explain;
  }
}
