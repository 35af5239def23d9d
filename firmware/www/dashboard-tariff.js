// Any month's peaks and step, and this hour against the target.
import { CLOCK, DAY, MONTH, addMonths, hoursIn, lastDay } from "./calendar.js";
import { $, api, date, element, fill, hint, kilo, number, report, row } from "./core.js";
import { stick, text, zone } from "./core.js";
import { missingThisMonth, missingWords } from "./dashboard-totals.js";

const NORWEGIAN_STEPS = "2000,5000,10000";
let discarded = [];
let monthsBack = 0;
let past = {}; // by month: what the stick says of it, and the hours that it is `missing`
let pastFor;

const monthAt = (back) => addMonths(stick.status.tariff.month, -back);

async function loadMonth(month) {
  if (past[month]) return;
  const peaks = await api("peaks?month=" + month);
  const { rows } = await api(`history?period=month&from=${month}-01&to=${lastDay(month)}`);
  const hours = rows[0]?.hours ?? 0;
  past[month] = { ...peaks, hours, missing: Math.max(0, hoursIn(month, zone()) - hours) };
}

export async function poll() {
  const { settings, status } = stick;
  if (!settings.tariff_enabled || !status.tariff.month) return;
  const version = JSON.stringify([status.tariff.month, settings]);
  if (version !== pastFor) {
    past = {};
    ({ discarded } = await api("peaks"));
    pastFor = version;
  }
  if (monthsBack) await loadMonth(monthAt(monthsBack));
  if (!settings.tariff_target) await loadMonth(monthAt(1));
}

function change(action) {
  $("#tariff-title").focus();
  report($("#peak-verdict"), async () => {
    await action();
    stick.status = await api("status");
    await poll();
    draw();
  });
}

const changePeaks = (...call) => change(async () => ({ discarded } = await api("peaks", ...call)));

function drawMonth(tariff, missing) {
  const { settings, status } = stick;
  // Until the owner has chosen, the stick has Norway's steps. They say nothing beside a P1 meter.
  const unchosen = !settings.country && String(settings.tariff_steps).startsWith(NORWEGIAN_STEPS);
  const stepped = tariff.step && !(unchosen && !status.health.line.startsWith("2400"));
  const { mean, step_from, step_to } = tariff;
  const limits = step_to
    ? `${number(step_from / 1000, 1)}–${kilo(step_to, "W", 1)}`
    : "≥ " + kilo(step_from, "W", 1);
  const within = { max: step_to - step_from, value: mean - step_from, ariaLabel: limits };
  const known = "mean" in tariff;
  fill("#mean", [
    tariff.month && element("small", date(tariff.month + "-15", MONTH)),
    element(
      "p",
      known
        ? [element("b.big", kilo(mean, "W")), element("small", text("mean"))]
        : text("no_peaks"),
    ),
    known && stepped && step_to && element("progress", [], within),
    known && stepped && element("small", text("step", tariff.step, limits)),
    known && missing && element("p.error", `${missingWords(missing)} ${text("step_doubtful")}`),
  ]);

  const peaks = [];
  for (let rank = 1; "peak_" + rank in tariff; rank += 1) {
    const start = tariff[`peak_${rank}_start`];
    const when = date(start, { ...DAY, ...CLOCK });
    const discard = element("button", text("discard"), {
      ariaLabel: `${text("discard")} ${when}`,
      onclick: () => changePeaks("POST", { discard: start }),
    });
    const note = tariff[`peak_${rank}_estimated`] && element("small", text("estimated"));
    peaks.push(row([when, note], kilo(tariff["peak_" + rank], "W"), !monthsBack && discard));
  }
  fill("#peaks", peaks);
  const undo = { onclick: () => changePeaks("DELETE") };
  fill("#undo", discarded.length && element("button", text("undo", discarded.length), undo));
}

function drawOutlook() {
  const { tariff } = stick.status;
  const billed = stick.settings.tariff_enabled;
  const figure = (key, unit, rough = tariff.estimated) =>
    row(
      [text(key), element("small", hint(key))],
      key in tariff
        ? (rough ? "≈ " : "") + kilo(tariff[key], unit)
        : element("small", text("unknown")),
    );
  fill("#outlook", [
    figure("used", "Wh"),
    figure("forecast", "Wh"),
    billed && figure("headroom", "W"),
    tariff.target && figure("target", "W", false),
    billed && tariff.counts === false && row(text("not_counted")),
  ]);

  const last = (tariff.month && past[monthAt(1)]) ?? {};
  const watts = last.step_to ?? Math.ceil(last.mean / 100) * 100;
  const aim = async () => (stick.settings = await api("settings", "PUT", { tariff_target: watts }));
  const offer = watts
    ? element("button", text("keep_step", kilo(watts, "W", 1)), { onclick: () => change(aim) })
    : element("a", text("choose_target"), { href: "#settings" });
  fill("#aim", billed && !stick.settings.tariff_target && offer);
}

export function draw() {
  const { tariff } = stick.status;
  $("#tariff").hidden = !stick.settings.tariff_enabled;
  const shown = monthsBack && tariff.month ? past[monthAt(monthsBack)] : tariff;
  if (shown) drawMonth(shown, shown.missing ?? missingThisMonth());
  $("#later-month").disabled = !monthsBack;
  $("#earlier-month").disabled = !tariff.month || shown?.hours === 0;
  drawOutlook();
}

$("#earlier-month").onclick = () => change(() => (monthsBack += 1));
$("#later-month").onclick = () => change(() => (monthsBack -= 1));
