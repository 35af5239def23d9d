// Any month, laid out like its bill.
import { addMonths, DAY, HOUR, MONTH, startOf } from "../core/calendar.js";
import { Fetched } from "../core/fetched.js";
import { bookedUntil, missingWords, sum, today } from "../core/history.js";
import { doubtsOf, gather, kroner, plan, tariff } from "../core/money/months.js";
import { TEXTS as MONEY } from "../core/money/texts.js";
import { button, row, warning } from "../core/parts.js";
import { date, feeds, now, outlook, session, settled, zone } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { tag } from "../core/view.js";
import { kilo, number, words } from "../core/words.js";
import { span } from "./rates.js";
import { TEXTS } from "./texts.js";

/**
 * @import { Use } from "../core/parts.js"
 * @typedef {Awaited<ReturnType<typeof load>>} Loaded
 */

const { text, name, advice } = words({ ...SHARED, ...MONEY, ...TEXTS });
const SECTIONS = {
  supplier: "spot fixed_price norgespris_price markup supplier_fee export",
  grid: "grid_day grid_night transfer transfer_high elavgift energy_tax enova capacity power_fee grid_fee",
  state: "support norgespris",
};
/** @type {Partial<Record<string, string>>} */
const RIVALS = { support: "norgespris", norgespris: "support" };
/** @type {Fetched<Loaded>} A missing price may come at any time. */
const figures = new Fetched(300000);
let monthsBack = 0;

/** @param {string} month @param {Progress} progress */
async function load(month, progress) {
  const end = Math.min(bookedUntil(), startOf(addMonths(month, 1), zone()));
  const { hours, peaks, prices, missing } = await gather(month, progress);
  const rules = tariff();
  const days = [...new Set(hours.map(({ local }) => local.slice(0, 10)))];
  const schemes = [...new Set(days.map((day) => rules.rates.scheme(day)))];
  const scheme = schemes.length === 1 ? RIVALS[schemes[0]] : undefined;
  const rival = scheme ? tariff(scheme) : undefined;
  const [bill, other] = [rules.bill(hours, peaks, prices), rival?.bill(hours, peaks, prices)];
  const lacking = (end - startOf(month, zone())) / HOUR - hours.length;
  const doubts = { ...rival?.doubts, ...rules.doubts };
  return { rules, days, schemes, bill, other, scheme, missing, lacking, doubts };
}

/** Each grid company of the month, with the dates of the rates that were used. @param {Loaded} loaded */
function sources({ rules: { rates }, days }) {
  const named = days.map((day) => {
    const list = rates.lists(day)[rates.country === "NO" ? "grid_day" : "transfer"];
    const rate = list.findLast(({ from }) => from <= day) ?? list.at(0);
    const dates = rate && text(rate.own ? "own_rates_of" : "rates_of", span(rate));
    return [rates.company(day)?.name, dates].filter(Boolean).join(", ");
  });
  return [...new Set(named)].map((one) => tag("small", one));
}

/** @type {(id: string, kind: string, title: Content, amount: number) => Tree} */
const entry = (id, kind, title, amount) =>
  tag(kind, [tag("th", title), tag("td", kroner(amount))], { id });

/** @param {Loaded} loaded */
function table(loaded) {
  const { bill, schemes } = loaded;
  /** @type {Partial<Record<string, Content>>} */
  const subtitles = {
    supplier: tag("small", schemes.map((one) => name(one)).join(", ")),
    grid: sources(loaded),
  };
  /** @param {string} key */
  const line = (key) => {
    const { amount, kroner: cost } = bill.lines[key];
    const used = amount && `${number(amount, 1)} ${key === "power_fee" ? "kW" : "kWh"}`;
    const basis = key === "capacity" ? kilo(amount * 1000, "W") : used;
    return entry(`line-${key}`, "tr", [name(key), tag("small", basis)], cost);
  };
  const sections = Object.entries(SECTIONS).map(([key, names]) => {
    const present = names.split(" ").filter((one) => one in bill.lines);
    const title = [name(key), subtitles[key]];
    const subtotal = sum(present.map((one) => bill.lines[one].kroner));
    return (
      present.length && [entry(`sum-${key}`, "tr.subtotal", title, subtotal), present.map(line)]
    );
  });
  return [
    sections,
    entry("total", "tr.subtotal", text(bill.whole ? "total" : "total_priced"), bill.total),
  ];
}

/** @param {Loaded} loaded */
function notes({ schemes, bill, other, scheme = "", missing, lacking, doubts }) {
  /** @param {string} day */
  const causeOf = (day) => missing[day] ?? "unpriced";
  const gaps = [...new Set([...bill.unpriced].map(causeOf))].map((cause) => {
    const days = [...bill.unpriced].filter((day) => causeOf(day) === cause);
    const listed = days.map((day) => date(`${day}T12:00Z`, DAY)).join(", ");
    return warning(`${text("days_unpriced", listed)}: ${name(cause)}`);
  });
  const compared = other && !other.unpriced.size && !bill.unpriced.size;
  return [
    warning(lacking > 0 && missingWords(lacking)),
    doubtsOf(doubts),
    gaps,
    compared && tag("p#rival", text("under_rival", name(scheme), kroner(other.total))),
    schemes.map((one) => tag("small", advice(one))),
  ];
}

/** @param {number} months */
const browse = (months) => () => {
  monthsBack += months;
};

/** @param {Use} use */
export function draw(use) {
  const status = use(feeds.status);
  const { grid_company } = use(feeds.settings) ?? {};
  const month = now() ? addMonths(today().slice(0, 7), -monthsBack) : "";
  const subject = [month, plan(), grid_company, zone(), session.changes];
  const want = () =>
    figures.want(subject, [bookedUntil(), outlook().mean], (progress) => load(month, progress));
  const loaded = month && settled() ? use(want()) : undefined;
  const filled = loaded && loaded.bill.hours.length > 0;
  return [
    tag("div.row.spread", [
      tag("h2#bill-month", month ? date(`${month}-15`, MONTH) : text("this_month")),
      button("‹", Boolean(month && (!loaded || filled || !monthsBack)) && browse(1), {
        "aria-label": text("earlier_month"),
      }),
      button("›", monthsBack > 0 && browse(-1), { "aria-label": text("later_month") }),
    ]),
    status && !status.time && tag("p", text("no_clock")),
    loaded && tag("table#bill", filled ? table(loaded) : row(text("no_history"))),
    tag("div#bill-notes", filled && notes(loaded)),
  ];
}
