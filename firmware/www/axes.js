// The levels and times of a chart.
import { element, fill, number } from "./core.js";

export function place(node, shares) {
  for (const side in shares) node.style[side] = shares[side] + "%";
  return node;
}

// Draws round levels and the `moments` as [percent from the left, words].
// Kroner are given in thousandths. Gives the function from a value to percent from the top.
export function axes(chart, values, unit, moments) {
  const high = Math.max(100, ...values);
  const low = Math.min(0, ...values);
  const decade = 10 ** Math.floor(Math.log10((high - low) / 5));
  const gap = [1, 2, 5, 10].map((factor) => factor * decade).find((size) => size * 5 >= high - low);
  const top = Math.ceil(high / gap) * gap;
  const bottom = low * 1.05;
  const [divisor, prefix] = unit === "W" && gap < 1000 ? [1, ""] : [1000, "k"];
  const digits = gap >= divisor ? 0 : gap >= divisor / 10 ? 1 : 2;
  const y = (value) => (100 * (top - value)) / (top - bottom);
  const marks = moments.map(([left, words]) => place(element("small.moment", words), { left }));
  marks.push(element("small.unit", unit === "kr" ? unit : prefix + unit));
  for (let level = top; level >= bottom; level -= gap) {
    marks.push(
      place(element("small.level", element("span", number(level / divisor, digits))), {
        top: y(level),
      }),
    );
  }
  fill(chart + " .axes", marks);
  return y;
}
