// The power now, and its course over the last hour.
import { CLOCK, HOUR } from "../core/calendar.js";
import { Fetched } from "../core/fetched.js";
import { netPower } from "../core/power.js";
import { ask, date, feeds, now } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { tag } from "../core/view.js";
import { number, words } from "../core/words.js";
import { axes } from "./axes.js";
import { TEXTS } from "./texts.js";

/**
 * @import { Use } from "../core/parts.js"
 * @typedef {Partial<{ start: string, step: number, watts: (number | undefined)[] }>} Course
 */

const { text } = words({ ...SHARED, ...TEXTS });
const POINTS = 120;
const QUARTER = HOUR / 4;
/** @type {Fetched<Course>} */
const course = new Fetched();

/** An unknown stretch is a gap in the line, not a fall to zero. @param {(number | undefined)[]} points */
function runsOf(points) {
  /** @type {number[][][]} */
  const runs = [];
  points.forEach((watts, x) => {
    if (watts === undefined) return;
    if (points[x - 1] === undefined) runs.push([[x, watts]]);
    runs[runs.length - 1].push([x + 1, watts]);
  });
  return runs;
}

/** The right edge is now, also when the meter has stopped sending. @param {Course} course */
function chart({ start = "", step = NaN, watts = [] }) {
  const begin = now() - HOUR;
  const first = Math.floor((Date.parse(start) - begin) / (step * 1000));
  const points = Array.from({ length: POINTS }, (_, x) => watts[x - first]);
  const moments = [1, 2, 3, 4].map((count) => {
    const time = begin - (begin % QUARTER) + count * QUARTER;
    return { left: (100 * (time - begin)) / HOUR, label: date(time, CLOCK) };
  });
  const { marks, y } = axes(
    points.filter((one) => one !== undefined),
    "W",
    moments,
  );
  const runs = runsOf(points);
  /** @type {(run: number[][], limit: (...values: number[]) => number) => string} */
  const trace = (run, limit) => run.map(([x, value]) => `${x} ${y(limit(value, 0))}`).join("L");
  /** @param {typeof Math.max} limit */
  const area = (limit) =>
    runs.map((run) => `M${run[0][0]} ${y(0)}L${trace(run, limit)}V${y(0)}`).join("");
  const paths = [
    tag("path.import", [], { d: area(Math.max) }),
    tag("path.export", [], { d: area(Math.min) }),
    tag("path.line", [], { d: runs.map((run) => `M${trace(run, Number)}`).join("") }),
  ];
  const drawing = tag("svg", paths, { viewBox: `0 0 ${POINTS} 100`, preserveAspectRatio: "none" });
  return tag("div#power-chart.chart", [marks, drawing], {
    role: "img",
    "aria-label": text("last_hour"),
  });
}

/** @param {Use} use */
export function draw(use) {
  const live = use(feeds.live);
  const net = netPower(live ?? {});
  const side = (net ?? 0) < 0 ? "export" : "import";
  course.every = course.value?.start ? 30000 : 5000;
  const fetched = now() ? use(course.want("", "", () => ask("power"))) : undefined;
  return [
    tag("div.row.spread", [tag("h2", text("power")), tag("small", text("last_hour"))]),
    tag(
      "p#power",
      net === undefined
        ? [tag("b.big", "–"), live && text("absent")]
        : [
            tag("b.big", `${number(Math.abs(net))} W`),
            tag(`b.${side}`, [net < 0 ? "↑ " : "↓ ", text(side)]),
          ],
    ),
    chart(fetched ?? {}),
  ];
}
