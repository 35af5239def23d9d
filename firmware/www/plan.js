// The owner's price plan: the area, the contract, and each rate with its dates.
import { SCHEMES } from "./bill.js";
import { $, api, date, element, hint, number, report, row, stick, text } from "./core.js";
import { plan, tariff, today } from "./months.js";

const AREAS = ["", ..."NO1 NO2 NO3 NO4 NO5 SE1 SE2 SE3 SE4".split(" ")];
const LONGEST = 900; // what the stick stores
const verdict = element("p", [], { role: "status" });
let changed;

function save(edit) {
  const focused = document.activeElement.id;
  report(verdict, async () => {
    stick.settings = await api("settings"); // another browser may have changed the plan
    const price_plan = JSON.stringify(edit(plan()));
    if (price_plan.length > LONGEST) throw { key: "plan_full" };
    stick.settings = await api("settings", "PUT", { price_plan });
    show(changed);
    document.getElementById(focused)?.focus();
    changed();
    return "saved";
  });
}

const labelled = (key, input) =>
  element("div.field", [
    element("label", () => text(key), { htmlFor: (input.id = "plan-" + key) }),
    input,
    element("small", () => hint(key)),
  ]);

function select(values, value, onchange) {
  const option = (one) =>
    element("option", () => text(one === "" ? "choose" : String(one)), { value: one });
  return Object.assign(element("select", values.map(option), { onchange }), { value });
}

const choice = (key, values, edit = (old, value) => ({ ...old, [key]: value })) =>
  labelled(
    key,
    select(values, plan()[key] ?? values[0], ({ target }) =>
      save((old) => edit(old, target.value)),
    ),
  );

// Another country has other contracts and rates.
const moved = (old, area) =>
  !area || old.area?.slice(0, 2) === area.slice(0, 2)
    ? { ...old, area }
    : { area, scheme: SCHEMES[area.slice(0, 2)][0], madeUp: old.madeUp };

function setRate(name, from, value) {
  save((old) => {
    const others = (old.rates?.[name] ?? []).filter((entry) => entry[0] !== from);
    const list = value === undefined ? others : [...others, [from, value]];
    return { ...old, rates: { ...old.rates, [name]: list } };
  });
}

function rateRow([name, entries]) {
  const entry = ([from, value, until]) => {
    const own = plan().rates?.[name]?.some(
      (one) => one[0] === from && String(one[1]) === String(value),
    );
    const days = [from, until]
      .filter(Boolean)
      .map((day) => date(day + "T12:00Z", { dateStyle: "short" }));
    const amounts = [value].flat().map((one) => number(one, one % 1 ? 2 : 0));
    return element("div", [
      amounts.join("; "),
      own &&
        element("button", "✕", {
          ariaLabel: text("remove_rate"),
          onclick: () => setRate(name, from),
        }),
      element("small", days[0] + " – " + (days[1] ?? "")),
    ]);
  };
  const title = [element("span", () => text(name)), element("small", () => text(hint(name)))];
  return row(title, entries.length ? entries.map(entry) : "–");
}

function rateForm(names) {
  const name = select(names, names[0]);
  const from = element("input", [], {
    type: "date",
    required: true,
    value: today().slice(0, 8) + "01",
  });
  const value = element("input", [], { required: true });
  const onsubmit = (event) => {
    event.preventDefault();
    const numbers = value.value
      .split(";")
      .map((word) => Number(word.replace(",", ".").replace(/\s/g, "") || NaN));
    const steps = name.value === "capacity" ? stick.settings.tariff_steps.length + 1 : 1;
    if (numbers.length === steps && numbers.every((one) => Math.abs(one) < 1e6)) {
      setRate(name.value, from.value, name.value === "capacity" ? numbers : numbers[0]);
    } else
      report(verdict, () =>
        Promise.reject({ key: steps > 1 ? "not_steps" : "not_number", values: [steps] }),
      );
  };
  const parts = [labelled("rate", name), labelled("from", from), labelled("value", value)];
  return element("form", [...parts, element("button.primary", () => text("save"))], { onsubmit });
}

export function show(onChange) {
  changed = onChange;
  const { rates, norway, company } = plan().area ? tariff() : {};
  const open = $("#plan details")?.open;
  $("#plan").replaceChildren(
    element("div", [
      choice("area", AREAS, moved),
      rates && choice("scheme", SCHEMES[plan().area.slice(0, 2)]),
      norway && choice("region", ["south", "north", "finnmark"]),
      norway &&
        labelled(
          "dwelling",
          select(["home", "cabin"], plan().cabin ? "cabin" : "home", ({ target }) =>
            save((old) => ({ ...old, cabin: target.value === "cabin" })),
          ),
        ),
      norway && !company.days && choice("days", ["working_days", "weekdays", "all"]),
      rates &&
        element(
          "details",
          [
            element("summary", () => text("rates")),
            element("small", () => hint("rates")),
            element("table", Object.entries(rates).map(rateRow)),
            rateForm(Object.keys(rates)),
          ],
          { open },
        ),
      verdict,
    ]),
  );
}
