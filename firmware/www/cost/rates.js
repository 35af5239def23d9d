// Each rate with its dates, and the form that sets one.
import { field } from "../core/forms/field.js";
import { Form } from "../core/forms/form.js";
import { decimal, unambiguous } from "../core/forms/numbers.js";
import { today } from "../core/history.js";
import { tariff } from "../core/money/months.js";
import { isAmount, isDay, withRate } from "../core/money/plan.js";
import { TEXTS as MONEY } from "../core/money/texts.js";
import { Action, button, row } from "../core/parts.js";
import { date, now, settings } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { focus, tag } from "../core/view.js";
import { number, Problem, words } from "../core/words.js";
import { store } from "./store.js";
import { TEXTS } from "./texts.js";

/** @import { Field } from "../core/forms/form.js" */

const { text, hint, name, advice } = words({ ...SHARED, ...MONEY, ...TEXTS });
const rating = new Action();
/** The rate and the day that were set last. They stay chosen. */
let latest = { rate: "markup", from: "" };

/** With the present grid company. */
const lists = () => tariff().rates.lists("9999-12-31");
/** In kW. */
const steps = () => (settings().tariff_steps ?? []).map((watts) => watts / 1000);

/** @type {(entry: string) => { value: Rate["value"] }} */
function readAmounts(entry) {
  const amounts = entry.split(";").map((word) => decimal(word.replace(/\s/g, "")));
  const stepped = form.entry("rate") === "capacity";
  const count = stepped ? steps().length + 1 : 1;
  if (amounts.length !== count || !amounts.every(isAmount)) {
    throw new Problem(() => (count > 1 ? text("not_steps", count) : text("not_number")));
  }
  return { value: stepped ? amounts : amounts[0] };
}

/** @param {string} entry */
export function readDay(entry) {
  if (!isDay(entry)) throw new Problem(() => text("not_a_day"));
  return { value: entry };
}

/** @type {Record<string, Field>} */
const FIELDS = {
  rate: {
    control: "choice",
    label: () => text("rate"),
    choices: () => Object.keys(lists()).map((one) => [one, name(one)]),
  },
  from: {
    control: "date",
    label: () => text("from"),
    read: readDay,
  },
  until: {
    control: "date",
    label: () => text("last_day"),
    hint: () => hint("last_day"),
    read(entry) {
      const sound = !entry || (isDay(entry) && entry >= String(form.entry("from")));
      if (!sound) throw new Problem(() => text("not_a_last_day"));
      return { value: entry };
    },
  },
  value: {
    control: "text",
    label: () => text("value"),
    hint: () => name(advice(String(form.entry("rate")))),
    read: (entry) => unambiguous(entry, readAmounts),
  },
};

/** @type {Form} */
const form = new Form("plan-", FIELDS, () => ({
  rate: latest.rate in lists() ? latest.rate : "markup",
  from: latest.from || (now() ? `${today().slice(0, 8)}01` : ""),
}));

/** Capacity prices are kept with the steps that they are for. @type {typeof withRate} */
function withSteps(old, rate, from, value, until) {
  const edited = withRate(old, rate, from, value, until);
  return rate === "capacity" ? withRate(edited, "capacity_steps", from, value && steps()) : edited;
}

function save() {
  const chosen = { rate: String(form.entry("rate")), from: String(form.entry("from")) };
  /** @param {Values} values */
  const send = ({ value, until = "" }) => {
    latest = chosen;
    const amounts = /** @type {Rate["value"]} */ (value);
    return store((old) => withSteps(old, chosen.rate, chosen.from, amounts, String(until)));
  };
  rating.run(() => form.save(send, ["from", "value"]));
}

/** @param {string} day */
export const dated = (day) => date(`${day}T12:00Z`, { dateStyle: "medium" });
/** @param {Rate} rate */
export const span = ({ from, until }) => `${dated(from)} – ${until ? dated(until) : ""}`;
/** @param {number} amount */
const plain = (amount) => number(amount, amount % 1 ? 2 : 0);

/** @type {(rate: string, entry: Rate) => Content} */
function amounts(rate, { value, steps = [] }) {
  const values = [value].flat();
  if (rate !== "capacity") return [...new Set(values)].map(plain).join(" / ");
  const from = [0, ...steps].map((kW) => `${number(kW, kW % 1 ? 1 : 0)}\u00a0kW:\u00a0`);
  return values.map((one, at) => `${from[at] ?? ""}${plain(one)}`).join("; ") || "–";
}

/** @type {(entry: [string, Rate[]]) => Tree} */
function rateRow([rate, entries]) {
  /** @param {Rate} entry */
  const shown = (entry) => {
    const remove = () => {
      focus("rate-verdict");
      rating.run(() => store((old) => withSteps(old, rate, entry.from)));
    };
    return tag("div", [
      amounts(rate, entry),
      entry.own && button("✕", remove, { "aria-label": text("remove_rate") }),
      tag("small", [span(entry), entry.proposed && `, ${text("as_proposed")}`]),
    ]);
  };
  return row(
    [name(rate), tag("small", name(advice(rate)))],
    entries.length ? entries.map(shown) : "–",
  );
}

export function draw() {
  const fields = Object.keys(FIELDS).map((one) => field(form, one));
  const content = [fields, tag("button.primary", text("save")), rating.draw("rate-verdict")];
  return tag("details", [
    tag("summary", text("rates")),
    tag("small", hint("rates")),
    tag("table", Object.entries(lists()).map(rateRow)),
    tag("form", content, { onsubmit: save, oninput: () => rating.forget() }),
  ]);
}
