// The contracts and grid companies that held before the present ones, each with its last day.
import { field } from "../core/forms/field.js";
import { Form } from "../core/forms/form.js";
import { COMPANIES } from "../core/grid/companies.js";
import { withEarlier } from "../core/grid/earlier.js";
import { plan } from "../core/money/months.js";
import { TEXTS as MONEY } from "../core/money/texts.js";
import { Action, button } from "../core/parts.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { focus, tag } from "../core/view.js";
import { words } from "../core/words.js";
import { readDay } from "./rates.js";
import { store } from "./store.js";
import { TEXTS } from "./texts.js";

/** @import { Term } from "../core/grid/earlier.js" */

const { text, hint, name } = words({ ...SHARED, ...MONEY, ...TEXTS });
const action = new Action();
/** @type {Record<string, Form>} one for each period, by its term and last day */
const forms = {};

/** Without a `day`, that period goes. @type {(term: Term, until: string, day?: string) => Promise<Words>} */
const move = (term, until, day) =>
  store((old) => {
    const list = old.earlier?.[term] ?? [];
    const others = list.filter(([last]) => last !== until && last !== day);
    const [, value] = list.find(([last]) => last === until) ?? [];
    return withEarlier(old, term, day && value !== undefined ? [...others, [day, value]] : others);
  });

/** @type {(term: Term, period: [string, string]) => Tree} */
function period(term, [until, value]) {
  const title = () => (term === "scheme" ? name(value) : (COMPANIES[value]?.name ?? text("none")));
  const key = `${term}-${until}-${value}-`;
  const label = () => text("held_until", title());
  forms[key] ??= new Form(key, { until: { control: "date", label, read: readDay } }, () => ({
    until,
  }));
  /** @param {() => Promise<Words>} work */
  const run = (work) => {
    focus("earlier-verdict");
    action.run(work);
  };
  const save = () =>
    run(() => forms[key].save((typed) => move(term, until, String(typed.until ?? until))));
  const buttons = [
    tag("button", text("set_date")),
    button(text("remove_rate"), () => run(() => move(term, until))),
  ];
  return tag("form", [field(forms[key], "until"), tag("div.row", buttons)], { onsubmit: save });
}

export function draw() {
  const terms = /** @type {Term[]} */ (["scheme", "company"]);
  const periods = terms.flatMap(
    (term) => plan().earlier?.[term]?.map((one) => period(term, one)) ?? [],
  );
  return tag("div#earlier", [
    tag(
      "div",
      periods.length && [tag("h3", text("before")), tag("small", hint("before")), periods],
    ),
    action.draw("earlier-verdict"),
  ]);
}
