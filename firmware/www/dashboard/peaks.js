// Any month's peaks, their mean and its step.
import { addMonths, CLOCK, DAY, MONTH, startOf } from "../core/calendar.js";
import { Fetched } from "../core/fetched.js";
import {
  bookedUntil,
  findBeginning,
  mayHaveBefore,
  missingWords,
  peaksOf,
} from "../core/history.js";
import { Action, button, row, warning } from "../core/parts.js";
import {
  ask,
  change,
  date,
  feeds,
  now,
  outlook,
  session,
  settings,
  settled,
  zone,
} from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { focus, tag } from "../core/view.js";
import { kilo, number, words } from "../core/words.js";
import { foreignSteps } from "./steps.js";
import { TEXTS } from "./texts.js";

/** @import { Use } from "../core/parts.js" */

const { text } = words({ ...SHARED, ...TEXTS });
const action = new Action();
/** @type {Fetched<Peaks>} */
const past = new Fetched();
/** @type {Fetched<Peaks>} which tells what is discarded */
const present = new Fetched();
let monthsBack = 0;

/** @type {(method: string, body?: object) => () => void} */
const alter = (method, body) => () => {
  focus("tariff-title");
  action.run(() => change("peaks", method, body));
};

/** @param {string} month */
async function load(month) {
  const peaks = await peaksOf(month);
  if (peaks.missing_hours || peaks.mean === undefined) await findBeginning();
  return peaks;
}

/** @param {Peaks} peaks */
function standing({ mean, step, step_from = NaN, step_to, missing_hours }) {
  if (mean === undefined) return tag("p", text("no_peaks"));
  const stepped = step && !foreignSteps();
  const limits = step_to
    ? `${number(step_from / 1000, 1)}–${kilo(step_to, "W", 1)}`
    : `≥ ${kilo(step_from, "W", 1)}`;
  const share = (mean - step_from) / (Number(step_to) - step_from);
  return [
    tag("p", [tag("b.big", kilo(mean, "W")), tag("small", text("mean"))]),
    stepped && share >= 0 && tag("progress", [], { value: share, "aria-label": limits }),
    stepped && tag("small", text("step", step, limits)),
    monthsBack && tag("small", text("todays_rule")),
    warning(missing_hours && `${missingWords(missing_hours)} ${text("step_doubtful")}`),
  ];
}

/** @param {Peaks} peaks */
function table(peaks) {
  const lines = [];
  for (let rank = 1; peaks[`peak_${rank}`] !== undefined; rank += 1) {
    const start = String(peaks[`peak_${rank}_start`] ?? "");
    const when = date(start, { ...DAY, ...CLOCK });
    const label = { "aria-label": `${text("discard")} ${when}` };
    const discard =
      !monthsBack && start && button(text("discard"), alter("POST", { discard: start }), label);
    const note = Boolean(peaks[`peak_${rank}_estimated`]) && tag("small", text("estimated"));
    lines.push(row([when, note], kilo(peaks[`peak_${rank}`], "W"), discard));
  }
  return lines;
}

/** @param {number} months */
const browse = (months) => () => {
  monthsBack += months;
};

/** @param {Use} use */
export function draw(use) {
  const status = use(feeds.status);
  const latest = now() ? outlook().month : undefined;
  const month = latest && addMonths(latest, -monthsBack);
  const earlier = () =>
    past.want([month, settings(), session.changes], bookedUntil(), () => load(String(month)));
  const peaks =
    !month || action.busy || !settled() ? undefined : monthsBack ? use(earlier()) : outlook();
  const { discarded = [] } =
    (month && use(present.want("", session.changes, () => ask("peaks")))) || {};
  const more = Boolean(peaks && month && mayHaveBefore(startOf(month, zone())));
  return [
    tag("div.row.spread", [
      tag("h2#tariff-title", text("tariff"), { tabindex: -1 }),
      button("‹", more && browse(1), { id: "earlier-month", "aria-label": text("earlier_month") }),
      button("›", monthsBack > 0 && browse(-1), {
        id: "later-month",
        "aria-label": text("later_month"),
      }),
    ]),
    tag("div#mean", [month && tag("small", date(`${month}-15`, MONTH)), peaks && standing(peaks)]),
    status && !status.time && tag("p", text("no_clock")),
    tag("table#peaks", peaks && table(peaks)),
    tag("p#undo", discarded.length && button(text("undo", discarded.length), alter("DELETE"))),
    action.draw("peak-verdict"),
  ];
}
