// This hour against the target.
import { addMonths } from "../core/calendar.js";
import { Fetched } from "../core/fetched.js";
import { bookedUntil, peaksOf } from "../core/history.js";
import { Action, button, row } from "../core/parts.js";
import { change, feeds, now, outlook, session, settings, settled } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { focus, tag } from "../core/view.js";
import { kilo, words } from "../core/words.js";
import { foreignSteps } from "./steps.js";
import { TEXTS } from "./texts.js";

/** @import { Use } from "../core/parts.js" */

const { text, hint } = words({ ...SHARED, ...TEXTS });
const aiming = new Action();
/** @type {Fetched<Peaks>} */
const lastMonth = new Fetched();

/** What the stick holds headroom against. @param {Outlook} outlook */
function limitOf({ counts, target, headroom_limit: limit = NaN }) {
  if (counts === false) return "within_fuse";
  if (target && limit === target) return "within_target";
  if (!settings().tariff_steps?.includes(limit)) return "within_mean";
  return target ? "within_lowest" : "within_step";
}

/** @param {Outlook} hour */
function table(hour) {
  /** @type {(key: "used" | "forecast" | "headroom" | "target", unit: string, note?: Content, rough?: unknown) => Tree} */
  const figure = (key, unit, note, rough = hour.estimated) =>
    row(
      [text(key), note && tag("small", note)],
      hour[key] === undefined
        ? tag("small", text("unknown"))
        : [Boolean(rough) && "≈\u00a0", kilo(hour[key], unit)],
    );
  const limit = limitOf(hour);
  const advice =
    hour.counts !== undefined &&
    `${hint("headroom")} ${text(limit, kilo(hour.headroom_limit, "W", 1))}`;
  const advised = !(limit === "within_step" && foreignSteps());
  const unsure = hour.counts && hour.missing_hours && hour.headroom !== undefined;
  const lost = Number(hour.headroom_limit) > Number(hour.target);
  return [
    figure("used", "Wh"),
    figure("forecast", "Wh"),
    advised && figure("headroom", "W", advice, hour.estimated || unsure),
    advised && unsure && row(tag("small.error", text("headroom_doubtful"))),
    hour.target && figure("target", "W", lost && text("target_lost"), false),
    settings().tariff_enabled && hour.counts === false && row(text("not_counted")),
  ];
}

/** Last month's step is suggested, or its mean where the step has no upper limit. @param {string} month */
function suggestion(month) {
  const subject = [month, settings(), session.changes];
  const { value: last = {} } = lastMonth.want(subject, bookedUntil(), () =>
    peaksOf(addMonths(month, -1)),
  );
  if (!last.mean) return "";
  const step = !foreignSteps() && last.step_to;
  const watts = step || Math.ceil(last.mean / 100) * 100;
  return button(text(step ? "keep_step" : "keep_mean", kilo(watts, "W", 1)), () => {
    focus("aimed");
    aiming.run(async () => {
      await change("settings", "PUT", { tariff_target: watts });
      return () => text("saved");
    });
  });
}

/** @param {Use} use */
export function draw(use) {
  use(feeds.status);
  const { tariff_enabled, tariff_target } = settings();
  const { month } = outlook();
  return [
    tag("h2", text("this_hour")),
    tag("table#outlook", table(settled() ? outlook() : {})),
    tariff_enabled &&
      tag("p#aim.row", [
        !tariff_target && month && now() && suggestion(month),
        tag("a", text("choose_target"), { href: "#settings/tariff_target" }),
      ]),
    aiming.draw("aimed"),
  ];
}
