// The owner's choices: the area, the contract and the home. Each is saved as it is chosen.
import { field } from "../core/forms/field.js";
import { Form } from "../core/forms/form.js";
import { plan, tariff } from "../core/money/months.js";
import {
  AREAS,
  DAYS,
  losesRates,
  moved,
  REGIONS,
  readPlan,
  schemesOf,
} from "../core/money/plan.js";
import { TEXTS as MONEY } from "../core/money/texts.js";
import { Action, warning } from "../core/parts.js";
import { feeds, settings } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { tag } from "../core/view.js";
import { words } from "../core/words.js";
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
/** @type {Record<string, () => string[]>} The first of each holds until another is chosen. */
const CHOICES = {
  area: () => ["", ...AREAS],
  scheme: () => schemesOf(plan().area),
  region: () => REGIONS,
  dwelling: () => ["home", "cabin"],
  days: () => DAYS,
};

/** @type {(key: string) => [string, Field]} */
const choice = (key) => [
  key,
  {
    control: "choice",
    label: () => name(key),
    hint: () => advice(key),
    choices: () => CHOICES[key]().map((one) => [one, name(one || "choose")]),
    write: (value) => String(value || CHOICES[key]()[0]),
  },
];

const form = new Form("plan-", Object.fromEntries(Object.keys(CHOICES).map(choice)), () => ({
  ...plan(),
  dwelling: plan().cabin && "cabin",
}));

/** @type {(old: Plan, chosen: Values) => Plan | undefined} */
function edited(old, { area = old.area, dwelling, ...rest }) {
  if (losesRates(old, String(area)) && !confirm(text("rates_go"))) return undefined;
  const home = dwelling ? { cabin: dwelling === "cabin" } : {};
  return moved({ ...old, ...rest, ...home }, String(area));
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
  const norwegian = rules?.norway ? ["region", "dwelling", ...(rules.company ? [] : ["days"])] : [];
  const names = rules ? ["area", "scheme", ...norwegian] : ["area"];
  return [
    title,
    warning(!readPlan(settings().price_plan ?? "").whole && text("plan_damaged")),
    tag(
      "div",
      names.map((one) => field(form, one)),
      { onchange: save },
    ),
    choosing.draw("plan-verdict"),
    rules && rates.draw(),
  ];
}
