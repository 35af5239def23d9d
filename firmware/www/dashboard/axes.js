// The levels and times of a chart.
import { tag } from "../core/view.js";
import { number } from "../core/words.js";

/**
 * Gives the `marks` for round levels and for the moments, and `y`, which turns a value into percent
 * from the top.
 * @param {number[]} values
 * @param {"W" | "Wh" | "kr"} unit kroner are given in thousandths
 * @param {{ left: number, label: string }[]} moments `left` is in percent
 */
export function axes(values, unit, moments) {
  const high = Math.max(100, ...values);
  const low = Math.min(0, ...values);
  const decade = 10 ** Math.floor(Math.log10((high - low) / 5));
  const gap = decade * ([1, 2, 5].find((factor) => factor * decade * 5 >= high - low) ?? 10);
  const top = Math.ceil(high / gap) * gap;
  const bottom = low * 1.05;
  const [divisor, prefix] = unit === "W" && gap < 1000 ? [1, ""] : [1000, "k"];
  const digits = gap >= divisor ? 0 : gap >= divisor / 10 ? 1 : 2;
  /** @param {number} value */
  const y = (value) => (100 * (top - value)) / (top - bottom);
  const marks = moments.map(({ left, label }) =>
    tag("small.moment", label, { style: `left:${left}%` }),
  );
  marks.push(tag("small.unit", unit === "kr" ? unit : prefix + unit));
  for (let level = top; level >= bottom; level -= gap) {
    const label = tag("span", number(level / divisor, digits));
    marks.push(tag("small.level", label, { style: `top:${y(level)}%` }));
  }
  // Without values, the levels would be made up.
  return { marks: tag("div.axes", values.length && marks), y };
}
