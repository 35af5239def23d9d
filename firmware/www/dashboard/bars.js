// A bar chart that the pointer and the arrow keys choose from. It knows nothing of its subject.
import { tag } from "../core/view.js";
import { axes } from "./axes.js";

/** @typedef {{ label: string, up?: number, down?: number, mark: string }} Bar `mark` is a class */

/** @type {Partial<Record<string, number>>} */
const MOVES = { ArrowLeft: -1, ArrowRight: 1 };

/**
 * @param {Bar[]} bars
 * @param {"Wh" | "kr"} unit
 * @param {number | undefined} chosen
 * @param {(index?: number) => void} choose
 * @param {Properties} properties
 */
export function barChart(bars, unit, chosen, choose, properties) {
  const count = bars.length;
  const every = count / (innerWidth > 600 ? 6 : 3);
  const moments = bars
    .map(({ label }, index) => ({ left: (100 * (index + 0.5)) / count, label }))
    .filter((_, index) => index % every === 1);
  const { marks, y } = axes(
    bars.flatMap((bar) => [bar.up ?? 0, -(bar.down ?? 0)]),
    unit,
    moments,
  );
  const columns = bars.map(({ up, down, mark }, index) => {
    /** @type {(side: string, top: number, value: number) => Tree} */
    const piece = (side, top, value) =>
      tag(`i.${side}.${mark}`, [], { style: `top:${top}%;height:${y(0) - y(value)}%` });
    const pieces = [
      up !== undefined && piece("import", y(up), up),
      down && piece("export", y(0), down),
    ];
    return tag(index === chosen ? "div.chosen" : "div", pieces, {
      onpointerenter: () => choose(index),
    });
  });
  return tag("div.chart", [marks, tag("div#bars", columns)], {
    ...properties,
    role: "group",
    tabindex: 0,
    onmouseleave: () => choose(),
    onblur: () => choose(),
    /** @param {KeyboardEvent} event */
    onkeydown({ key }) {
      const move = MOVES[key];
      if (move && count) choose(((chosen ?? (move < 0 ? 0 : -1)) + move + count) % count);
    },
  });
}
