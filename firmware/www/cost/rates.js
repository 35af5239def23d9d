// Each rate with its dates, and the form that sets one.
import { field } from "../core/forms/field.js";
import { Form } from "../core/forms/form.js";
import { decimal, unambiguous } from "../core/forms/numbers.js";
import { today } from "../core/history.js";
import { plan, tariff } from "../core/money/months.js";
import { isAmount, isDay, withRate } from "../core/money/plan.js";
import { TEXTS as MONEY } from "../core/money/texts.js";
import { Action, button, row } from "../core/parts.js";
import { date, now, settings } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { focus, tag } from "../core/view.js";
import { number, Problem, words } from "../core/words.js";
import { store } from "./store.js";
import { TEXTS } from "./texts.js";

/**
 * @import { Field } from "../core/forms/form.js"
 * @import { Rate } from "../core/money/plan.js"
 */

const { text, hint, name, advice } = words({ ...SHARED, ...MONEY, ...TEXTS });
const rating = new Action();
/** The rate and the day that were set last. They stay chosen. */
let latest = { rate: "markup", from: "" };

/** @type {(entry: string) => { value: Rate[1] }} */
function readAmounts(entry) {
  const amounts = entry.split(";").map((word) => decimal(word.replace(/\s/g, "")));
  const stepped = form.entry("rate") === "capacity";
  const count = stepped ? (settings().tariff_steps?.length ?? 0) + 1 : 1;
  if (amounts.length !== count || !amounts.every(isAmount)) {
    throw new Problem(() => (count > 1 ? text("not_steps", count) : text("not_number")));
  }
  return { value: stepped ? amounts : amounts[0] };
}

/** @type {Record<string, Field>} */
const FIELDS = {
  rate: {
    control: "choice",
    label: () => text("rate"),
    choices: () => Object.keys(tariff().rates).map((one) => [one, name(one)]),
  },
  from: {
    control: "date",
    label: () => text("from"),
    read(entry) {
      if (!isDay(entry)) throw new Problem(() => text("not_a_day"));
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
  rate: latest.rate in tariff().rates ? latest.rate : "markup",
  from: latest.from || (now() ? `${today().slice(0, 8)}01` : ""),
}));

function save() {
  const chosen = { rate: String(form.entry("rate")), from: String(form.entry("from")) };
  /** @param {Values} values */
  const send = ({ value }) => {
    latest = chosen;
    return store((old) => withRate(old, chosen.rate, chosen.from, /** @type {Rate[1]} */ (value)));
  };
  rating.run(() => form.save(send, ["from", "value"]));
}

/** @type {(entry: [string, Rate[]]) => Tree} */
function rateRow([rate, entries]) {
  /** @param {Rate} entry */
  const dated = ([from, value, until]) => {
    const own = plan().rates?.[rate]?.some(
      (one) => one[0] === from && String(one[1]) === String(value),
    );
    const [first, last] = [from, until].map(
      (day) => day && date(`${day}T12:00Z`, { dateStyle: "short" }),
    );
    const remove = () => {
      focus("rate-verdict");
      rating.run(() => store((old) => withRate(old, rate, from)));
    };
    return tag("div", [
      [value]
        .flat()
        .map((one) => number(one, one % 1 ? 2 : 0))
        .join("; "),
      own && button("✕", remove, { "aria-label": text("remove_rate") }),
      tag("small", [first, " – ", last]),
    ]);
  };
  return row(
    [name(rate), tag("small", name(advice(rate)))],
    entries.length ? entries.map(dated) : "–",
  );
}

export function draw() {
  const fields = Object.keys(FIELDS).map((one) => field(form, one));
  const content = [fields, tag("button.primary", text("save")), rating.draw("rate-verdict")];
  return tag("details", [
    tag("summary", text("rates")),
    tag("small", hint("rates")),
    tag("table", Object.entries(tariff().rates).map(rateRow)),
    tag("form", content, { onsubmit: save, oninput: () => rating.forget() }),
  ]);
}
