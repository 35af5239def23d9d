// Any month's peaks and step, and this hour against the target.
import { CLOCK, DAY, MONTH, addMonths, hoursIn, lastDay, startOf } from "./calendar.js";
import { $, api, date, element, fill, hint, kilo, number, report, row } from "./core.js";
import { stick, text, zone } from "./core.js";
import { findBeginning, hoursOf, mayHaveBefore, missingWords, rows } from "./dashboard-history.js";

const NORWEGIAN_STEPS = "2000,5000,10000";
let discarded = [];
let monthsBack = 0;
let past = {}; // by month: what the stick says of it, and the hours that it is `missing`
let pastFor;

const monthAt = (back) => addMonths(stick.status.tariff.month, -back);

// Until the owner has chosen, the stick has Norway's steps. They say nothing beside a P1 meter.
function foreignSteps() {
  const { settings, status } = stick;
  const unchosen = !settings.country && String(settings.tariff_steps).startsWith(NORWEGIAN_STEPS);
  return unchosen && !status.health.line.startsWith("2400");
}

// Its peaks are asked for again only when it has gained hours, as its last one just after midnight.
async function loadMonth(back) {
  const month = monthAt(back);
  // The totals have last month's days already.
  const hours = hoursOf(await rows(back === 1 ? "day" : "month", month + "-01", lastDay(month)));
  const missing = Math.max(0, hoursIn(month, zone()) - hours);
  if (past[month]?.missing === missing) return;
  if (missing) await findBeginning();
  past[month] = { ...(hours && (await api("peaks?month=" + month))), month, missing };
}

export async function poll() {
  const { settings, status } = stick;
  if (!settings.tariff_enabled || !status.tariff.month || !status.time) return;
  const version = JSON.stringify({ ...settings, tariff_target: null });
  if (version !== pastFor) {
    past = {};
    ({ discarded } = await api("peaks"));
    pastFor = version;
  }
  if (monthsBack) await loadMonth(monthsBack);
  if (!settings.tariff_target) await loadMonth(1);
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

const changePeaks = (...call) =>
  change(async () => {
    ({ discarded } = await api("peaks", ...call));
    if (call[0] === "DELETE") past = {}; // hours of earlier months count again too
  });

function drawMonth(tariff) {
  const stepped = tariff.step && !foreignSteps();
  const { mean, step_from, step_to, missing_hours: missing } = tariff;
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
    known && monthsBack && element("small", text("todays_rule")),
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

// The key of the words for what the stick holds headroom against.
function headroomLimit() {
  const { counts, target, headroom_limit: limit } = stick.status.tariff;
  if (!counts) return "within_fuse";
  if (target && limit === target) return "within_target";
  if (!stick.settings.tariff_steps.includes(limit)) return "within_mean";
  return target ? "within_lowest" : "within_step";
}

function drawOutlook() {
  const { tariff } = stick.status;
  const billed = stick.settings.tariff_enabled;
  const figure = (key, unit, note, rough = tariff.estimated) =>
    row(
      [text(key), note && element("small", note)],
      key in tariff
        ? (rough ? "≈\u00a0" : "") + kilo(tariff[key], unit)
        : element("small", text("unknown")),
    );
  const limit = headroomLimit();
  const advice = `${hint("headroom")} ${text(limit, kilo(tariff.headroom_limit, "W", 1))}`;
  const advised = !(limit === "within_step" && foreignSteps());
  const unsure = tariff.counts && tariff.missing_hours && "headroom" in tariff;
  const lost = tariff.headroom_limit > tariff.target;
  fill("#outlook", [
    figure("used", "Wh"),
    figure("forecast", "Wh"),
    advised && figure("headroom", "W", tariff.month && advice, tariff.estimated || unsure),
    advised && unsure && row(element("small.error", text("headroom_doubtful"))),
    tariff.target && figure("target", "W", lost && text("target_lost"), false),
    billed && tariff.counts === false && row(text("not_counted")),
  ]);
}

// Without a target, last month's step is suggested, or its mean where the step has no upper limit.
function drawAim() {
  const { settings, status } = stick;
  if (!settings.tariff_enabled) return fill("#aim", []);
  const last = (status.tariff.month && past[monthAt(1)]) ?? {};
  const step = !foreignSteps() && last.step_to;
  const watts = !settings.tariff_target && (step || Math.ceil(last.mean / 100) * 100);
  const aim = async () => (stick.settings = await api("settings", "PUT", { tariff_target: watts }));
  const words = watts && text(step ? "keep_step" : "keep_mean", kilo(watts, "W", 1));
  fill(
    "#aim",
    element("span.row", [
      watts && element("button", words, { onclick: () => change(aim) }),
      element("a", text("choose_target"), { href: "#settings" }),
    ]),
  );
}

export function draw() {
  const { tariff } = stick.status;
  $("#tariff").hidden = !stick.settings.tariff_enabled;
  const shown = monthsBack && tariff.month ? past[monthAt(monthsBack)] : tariff;
  if (shown) drawMonth(shown);
  $("#later-month").disabled = !monthsBack;
  $("#earlier-month").disabled = !shown?.month || !mayHaveBefore(startOf(shown.month, zone()));
  drawOutlook();
  drawAim();
}

function browse(months) {
  monthsBack += months;
  draw();
  change(() => {});
}

$("#earlier-month").onclick = () => browse(1);
$("#later-month").onclick = () => browse(-1);
