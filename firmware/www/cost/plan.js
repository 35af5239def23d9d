// The owner's choices: the area, the contract and the home. Each is saved as it is chosen.
import { field } from "../core/forms/field.js";
import { Form } from "../core/forms/form.js";
import { changed } from "../core/grid/earlier.js";
import { today } from "../core/history.js";
import { plan, tariff } from "../core/money/months.js";
import {
  AREAS,
  countryOf,
  HIGH,
  losesRates,
  moved,
  REGIONS,
  readPlan,
  schemesOf,
} from "../core/money/plan.js";
import { TEXTS as MONEY } from "../core/money/texts.js";
import { DAYS } from "../core/money/windows.js";
import { Action, warning } from "../core/parts.js";
import { feeds, now, settings } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { tag } from "../core/view.js";
import { moment, Problem, words } from "../core/words.js";
import * as earlier from "./earlier.js";
import * as rates from "./rates.js";
import { store } from "./store.js";
import { TEXTS } from "./texts.js";

/**
 * @import { Field } from "../core/forms/form.js"
 * @import { Plan } from "../core/money/plan.js"
 * @import { Use } from "../core/parts.js"
 */

const { text, name, advice } = words({ ...SHARED, ...MONEY, ...TEXTS });
const choosing = new Action();
/** @type {(first: number, last: number) => string[]} */
const numbers = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, at) => `${first + at}`);
/** @type {Record<string, () => string[]>} The first of each holds until another is chosen. */
const CHOICES = {
  area: () => ["", ...AREAS],
  scheme: () => schemesOf(plan().area),
  region: () => REGIONS,
  dwelling: () => ["home", "cabin"],
  days: () => Object.keys(DAYS),
  tax: () => ["", "ordinary_tax", "lower_tax"],
  first_month: () => numbers(1, 12),
  last_month: () => numbers(1, 12),
  high_days: () => Object.keys(DAYS),
  first_hour: () => numbers(0, 23),
  end_hour: () => numbers(1, 24),
};
const HIGH_LOAD = ["first_month", "last_month", "high_days", "first_hour", "end_hour"];
/** While the plan is being made, a contract that is chosen has always held. */
let begunHere = false;

/** @type {(key: string, one: string) => string} */
function label(key, one) {
  if (key.endsWith("month"))
    return moment(Date.UTC(2024, Number(one) - 1), "UTC", { month: "long" });
  return key.endsWith("hour") ? `${one.padStart(2, "0")}:00` : name(one || "choose");
}

/** @type {(key: string) => [string, Field]} */
const choice = (key) => [
  key,
  {
    control: "choice",
    label: () => name(key),
    hint: () => advice(key),
    choices: () => CHOICES[key]().map((one) => [one, label(key, one)]),
    write: (value) => String(value ?? CHOICES[key]()[0]),
  },
];

/** The plan as the fields have it. @type {(plan: Plan) => Values} */
function entries({ cabin, lowerTax, high, ...rest }) {
  const { months, days, hours } = { ...HIGH, ...high };
  const [first_month, last_month, first_hour, end_hour] = [...months, ...hours];
  return {
    ...{ ...rest, first_month, last_month, first_hour, end_hour, high_days: days },
    dwelling: cabin ? "cabin" : "home",
    tax: lowerTax === undefined ? "" : lowerTax ? "lower_tax" : "ordinary_tax",
  };
}

const fields = Object.fromEntries(Object.keys(CHOICES).map(choice));
const form = new Form("plan-", fields, () => entries(plan()));

/** @type {(old: Plan, chosen: Values) => Plan | undefined} */
function edited(old, chosen) {
  const all = { ...entries(old), ...chosen };
  const area = String(all.area);
  if (losesRates(old, area) && !confirm(text("rates_go"))) return undefined;
  begunHere ||= countryOf(area) !== (countryOf(old.area) || old.country);
  const { scheme, region, days } = /** @type {Partial<Plan>} */ (all);
  const made = { ...old, scheme, region, days };
  if ("dwelling" in chosen) made.cabin = chosen.dwelling === "cabin";
  if ("tax" in chosen) made.lowerTax = chosen.tax ? chosen.tax === "lower_tax" : undefined;
  if (HIGH_LOAD.some((key) => key in chosen)) {
    const [first, last, , from, to] = HIGH_LOAD.map((key) => Number(all[key]));
    made.high = { months: [first, last], hours: [from, to], days: String(all.high_days) };
  }
  if (!("scheme" in chosen) || begunHere) return moved(made, area);
  if (!now()) throw new Problem(() => text("no_clock"));
  const before = old.scheme ?? schemesOf(old.area)[0];
  return moved(changed(made, "scheme", [before, String(scheme)], today()), area);
}

function save() {
  choosing.run(async () => {
    try {
      return await form.save((chosen) => store((old) => edited(old, chosen)));
    } catch (failure) {
      form.discard(); // there is no button to press again, so the fields show what holds
      throw failure;
    }
  });
}

/** @param {Use} use */
export function draw(use) {
  const title = tag("h2", text("plan"));
  if (!feeds.settings.value) return [title, use(feeds.settings) && ""];
  const rules = plan().area ? tariff() : undefined;
  const company = rules?.rates.company("9999-12-31");
  const norwegian = ["region", "dwelling", ...(company ? [] : ["days"])];
  const swedish = ["tax", ...(plan().rates?.transfer_high?.length ? HIGH_LOAD : [])];
  const names = rules ? ["area", "scheme", ...(rules.norway ? norwegian : swedish)] : ["area"];
  return [
    title,
    warning(!readPlan(settings().price_plan ?? "").whole && text("plan_damaged")),
    tag(
      "div",
      names.map((one) => field(form, one)),
      { onchange: save },
    ),
    choosing.draw("plan-verdict"),
    rules?.norway &&
      tag("p#company", [
        `${text("your_company", company?.name ?? text("none"))} `,
        tag("a", text("change_company"), { href: "#settings/grid_company" }),
      ]),
    rules && [earlier.draw(), rates.draw()],
  ];
}
