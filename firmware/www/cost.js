// The cost page: today, the hours' prices, and any month laid out like its bill.
import { CLOCK, DAY, HOUR, MONTH, addDays, addMonths, hoursIn, startOf } from "./calendar.js";
import { $, date, element, fill, hint, number, row, stick, sum, text, zone } from "./core.js";
import { historyVersion, missingWords } from "./dashboard-totals.js";
import { gather, kroner, plan, tariff, today } from "./months.js";
import { show } from "./plan.js";
import { SERVICES, spotPrices } from "./prices.js";

const SECTIONS = {
  supplier: "spot fixed_price norgespris_price markup supplier_fee export",
  grid: "grid_day grid_night transfer elavgift energy_tax enova capacity power_fee grid_fee",
  state: "support norgespris",
};
const RIVALS = { support: "norgespris", norgespris: "support" };
const CHEAPEST = 3;
const REFRESH_MS = 300000;
let monthsBack = 0;
let loaded; // what `gather` gave for the month on show and for this one, and the coming prices
let loadedFor;
let wanted; // the latest version asked for, since an earlier one may arrive after it

const warning = (words) => element("p.error", words);

export function open() {
  show(refresh);
}

export async function poll() {
  if (!plan().area || !stick.status.time) return;
  const version = [
    historyVersion(),
    stick.settings.price_plan,
    monthsBack,
    Math.floor(Date.now() / REFRESH_MS),
  ].join();
  if (version === loadedFor) return;
  wanted = version;
  const month = addMonths(today().slice(0, 7), -monthsBack);
  const ahead = await spotPrices(plan(), [today(), addDays(today(), 1)]);
  const [shown, present] = [await gather(month), await gather(today().slice(0, 7))];
  if (version === wanted) [loaded, loadedFor] = [{ month, ahead, shown, present }, version];
}

function refresh() {
  loaded = loadedFor = undefined;
  draw();
  poll().then(draw, () => {});
}

function drawToday() {
  const { hours, peaks, prices } = loaded.present;
  const rules = tariff();
  const costs = rules
    .bill(hours, peaks, prices)
    .hours.filter((hour) => hour.local.startsWith(today()));
  const before = sum(hours.map((hour) => hour.energy_import)) / 1000;
  const now = Math.floor(Date.parse(stick.status.time) / HOUR) * HOUR;
  const mean = sum([...prices.values()]) / prices.size || undefined;
  const priceAt = (time) =>
    rules.price(
      time,
      plan().scheme === "monthly_mean" ? mean : loaded.ahead.prices.get(time),
      before,
    );
  const used = (stick.status.tariff.used ?? 0) / 1000;
  const total = sum(costs.map((hour) => hour.kroner)) + (used && used * priceAt(now));
  const known = !Number.isNaN(total) && (costs.length || used);
  fill("#cost-today", [
    element("b.big", known ? kroner(total) : "–"),
    element("small", text(Number.isNaN(total) ? "unpriced" : "without_fees")),
  ]);

  const day = (key, name) => {
    const start = startOf(name, zone());
    const count = (startOf(addDays(name, 1), zone()) - start) / HOUR;
    const cells = Array.from({ length: count }, (_, at) => [
      start + at * HOUR,
      priceAt(start + at * HOUR),
    ]);
    const ranked = cells.map((cell) => cell[1]).sort((a, b) => a - b);
    const cell = ([time, price]) => {
      const cheap = price <= ranked[CHEAPEST - 1] && price < ranked.at(-1);
      const content = [element("small", date(time, CLOCK) + (cheap ? "★" : "")), number(price, 2)];
      return element(cheap ? "li.cheap" : "li", content, {
        ariaCurrent: time === now ? "time" : null,
      });
    };
    const absent = loaded.ahead.missing[name] ?? "unpriced";
    return [
      element("h3", text(key)),
      ranked.some(Number.isNaN) ? element("p", text(absent)) : element("ol", cells.map(cell)),
    ];
  };
  fill("#prices", [...day("today", today()), ...day("tomorrow", addDays(today(), 1))]);
}

function drawBill() {
  const { month, shown } = loaded;
  const { hours, peaks, prices, missing } = shown;
  const rules = tariff();
  const bill = rules.bill(hours, peaks, prices);
  const line = (name) => {
    const { amount, kroner: cost } = bill.lines[name];
    const basis = amount
      ? `${number(amount, 1)} ${name === "power_fee" ? "kW" : "kWh"}`
      : name === "capacity" && `${number(peaks.mean / 1000, 2)} kW`;
    return Object.assign(row([text(name), element("small", basis)], kroner(cost)), {
      id: "line-" + name,
    });
  };
  const section = ([title, names]) => {
    const present = names.split(" ").filter((name) => name in bill.lines);
    const subtotal = kroner(sum(present.map((name) => bill.lines[name].kroner)));
    const head = Object.assign(row(text(title), subtotal), {
      className: "subtotal",
      id: "sum-" + title,
    });
    return present.length ? [head, ...present.map(line)] : [];
  };
  const total = Object.assign(
    row(text(bill.unpriced.size ? "total_priced" : "total"), kroner(bill.total)),
    { className: "subtotal", id: "total" },
  );
  fill(
    "#bill",
    hours.length ? [...Object.entries(SECTIONS).flatMap(section), total] : row(text("no_history")),
  );

  const byCause = {};
  for (const day of bill.unpriced)
    (byCause[missing[day] ?? "unpriced"] ??= []).push(date(day + "T12:00Z", DAY));
  const passed = Math.floor((Date.parse(stick.status.time) - startOf(month, zone())) / HOUR);
  const lacking = Math.min(hoursIn(month, zone()), passed - 1) - hours.length;
  const scheme = RIVALS[plan().scheme];
  const rival = scheme && hours.length && tariff({ scheme });
  const other = rival && rival.bill(hours, peaks, prices);
  const doubts = { ...rival?.doubts, ...rules.doubts };
  const doubted = (kind) =>
    Object.keys(doubts)
      .filter((name) => doubts[name] === kind)
      .map((name) => text(name));
  fill("#bill-notes", [
    ...Object.entries(byCause).map(([cause, days]) =>
      warning(`${text("days_unpriced", days.join(", "))}: ${text(cause)}`),
    ),
    hours.length && lacking > 0 && warning(missingWords(lacking)),
    ...["expired", "early", "unset"].map(
      (kind) => doubted(kind).length && warning(text(kind, doubted(kind).join(", "))),
    ),
    other &&
      !other.unpriced.size &&
      !bill.unpriced.size &&
      element("p", text("under_rival", text(scheme), kroner(other.total)), { id: "rival" }),
    hours.length && element("small", hint(plan().scheme)),
  ]);
  fill("#bill-month", date(month + "-15", MONTH));
  $("#earlier-bill").disabled = !hours.length && monthsBack > 0;
  $("#later-bill").disabled = !monthsBack;
}

export function draw() {
  const { area, madeUp } = plan();
  const link = ({ host }) =>
    element("a", host.slice(4), { href: "https://" + host, target: "_blank" });
  const services = area ? [SERVICES[area.slice(0, 2)]] : Object.values(SERVICES);
  fill(
    "#price-source",
    madeUp ? element("b.error", text("made_up")) : [text("price_source"), ...services.map(link)],
  );
  for (const id of ["#cost-day", "#cost-month"]) $(id).hidden = !area;
  if (area && loaded) (drawToday(), drawBill());
  else (fill("#bill", row(text("working"))), fill("#bill-notes", []));
}

$("#earlier-bill").onclick = () => ((monthsBack += 1), refresh());
$("#later-bill").onclick = () => ((monthsBack = Math.max(0, monthsBack - 1)), refresh());
