// Imports hours from a file: first what it would change, and then the sending.
import { CLOCK, HOUR } from "../core/calendar.js";
import { sum } from "../core/history.js";
import { button, card, fileButton, row, warning } from "../core/parts.js";
import { date, now, zone } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { Transfer } from "../core/transfer/action.js";
import { byAge, hoursAround, send } from "../core/transfer/hours.js";
import { focus, tag } from "../core/view.js";
import { kilo, number, Problem, words } from "../core/words.js";
import { compare } from "./compare.js";
import { readHours } from "./reader.js";
import { TEXTS } from "./texts.js";

/** @import { Hour } from "../core/transfer/hours.js" */

const { text, hint } = words({ ...SHARED, ...TEXTS });
/** @type {Intl.DateTimeFormatOptions} */
const MOMENT = { day: "numeric", month: "short", year: "numeric", ...CLOCK };
const action = new Transfer();
/** @type {Awaited<ReturnType<typeof examine>> | undefined} */
let preview;

/** @param {File} file */
async function examine(file) {
  const { hours, partial } = await readHours(file, zone());
  if (!now()) throw new Problem(() => text("no_clock"));
  const { kept, old, future } = byAge(hours, now());
  const found = compare(kept, await hoursAround(kept, action.advance));
  return { name: file.name, hours, partial, old, future, ...found };
}

/** @param {File} file */
function choose(file) {
  action.start(async () => {
    preview = undefined;
    preview = await examine(file);
    focus("preview-title");
  });
}

/** @param {NonNullable<typeof preview>} found */
async function importAll({ added, replaced, foreign }) {
  if (foreign && !confirm(`${text("another_meter")} ${text("anyway")}`)) return undefined;
  const hours = [...added, ...replaced].sort((a, b) => a.start.localeCompare(b.start));
  const counts = await send(hours, action.advance);
  preview = undefined;
  focus("imported");
  return () => [
    `${text("imported", number(counts.added), number(counts.replaced))} `,
    tag("a", text("dashboard"), { href: "#dashboard" }),
  ];
}

/** @param {Hour[]} hours */
function span(hours) {
  const end = Date.parse(hours[hours.length - 1].start) + HOUR;
  return `${date(hours[0].start, MOMENT)} – ${date(end, MOMENT)}`;
}

/** @param {NonNullable<typeof preview>} found */
function summary({ hours, partial, old, future, added, replaced }) {
  const fed = sum(hours.map((hour) => hour.energy_export));
  const left = hours.length - sum([old, future, added, replaced].map((some) => some.length));
  /** @type {(key: keyof typeof TEXTS, some: Hour[]) => Content} */
  const dated = (key, some) =>
    some.length && row([text(key), tag("small", span(some))], number(some.length));
  return tag("table#summary", [
    dated("in_file", hours),
    row(text("energy_drawn"), kilo(sum(hours.map((hour) => hour.energy_import)), "Wh", 1)),
    fed && row(text("energy_fed"), kilo(fed, "Wh", 1)),
    row(text("to_add"), number(added.length)),
    row(text("to_replace"), number(replaced.length)),
    row(text("to_keep"), number(left)),
    dated("too_old", old),
    dated("not_ended", future),
    partial && row(text("partial_hours"), number(partial)),
  ]);
}

/** @param {NonNullable<typeof preview>} found */
function agreement({ shared, agreeing, worst, foreign }) {
  const heads = [text("worst"), text("the_file"), text("the_stick")].map((one) => tag("th", one));
  const rows = worst.map(({ start, file, stick }) =>
    row(date(start, MOMENT), kilo(file, "Wh"), kilo(stick, "Wh")),
  );
  return tag("div#agreement", [
    tag("p", shared ? text("agree", number(agreeing), number(shared)) : text("none_shared")),
    warning(foreign && text("another_meter")),
    rows.length && tag("table", [tag("tr", heads), rows]),
  ]);
}

/** @param {NonNullable<typeof preview>} found */
function shown(found) {
  const useful = found.added.length + found.replaced.length > 0;
  const start = !action.busy && (() => action.start(() => importAll(found)));
  return [
    tag("h2#preview-title", found.name, { tabindex: -1 }),
    summary(found),
    agreement(found),
    tag(
      "p",
      useful ? button(text("import_now"), start, { class: "primary" }) : text("nothing_new"),
    ),
  ];
}

const content = () => [
  tag("p", hint("history")),
  tag("p", tag("small", text("where"))),
  tag("p.row", fileButton(text("choose_csv"), choose, "history-file")),
  tag("div#preview", preview && shown(preview)),
  action.bar(),
  action.draw("imported"),
];

export const draw = () =>
  tag("div.narrow", [
    tag("h1#title", text("history"), { tabindex: -1 }),
    card("#importing", content),
  ]);
