// A bar chart that the pointer and the arrow keys choose from. It knows nothing of its subject.
import { axes, place } from "./axes.js";
import { $, all, element, fill } from "./core.js";

let count = 0;
let chosen = null;
let tell = () => {};

// A bar is { label, up, down, mark }. `up` and `down` are in `unit`, or undefined where unknown, and
// `mark` is a class. `onchoose` is given the index of the chosen bar, or null for none.
export function drawBars(bars, unit, onchoose) {
  count = bars.length;
  tell = onchoose;
  const every = count / (innerWidth > 600 ? 6 : 3);
  const moments = bars
    .map((bar, index) => [(100 * (index + 0.5)) / count, bar.label])
    .filter((_, index) => index % every === 1);
  const values = bars.flatMap((bar) => [bar.up ?? 0, -(bar.down ?? 0)]);
  const y = axes("#energy-chart", values, unit, moments);
  const column = ({ up, down, mark }, index) => {
    const piece = (side, top, value) =>
      place(element(`i.${side}.${mark ?? ""}`), { top, height: y(0) - y(value) });
    const pieces = [up >= 0 && piece("import", y(up), up), down && piece("export", y(0), down)];
    return element("div", pieces, {
      className: index === chosen ? "chosen" : "",
      onpointerenter: () => choose(index),
    });
  };
  fill("#bars", bars.map(column));
  tell(chosen);
}

export function choose(index) {
  chosen = index;
  all("#bars div").forEach((node, at) => (node.className = at === index ? "chosen" : ""));
  tell(index);
}

$("#energy-chart").onmouseleave = $("#energy-chart").onblur = () => choose(null);
$("#energy-chart").onkeydown = ({ key }) => {
  const move = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (move && count) choose(((chosen ?? (move < 0 ? 0 : -1)) + move + count) % count);
};
