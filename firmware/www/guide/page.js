// The set-up guide: WiFi, the home, the broker, and then live readings and the new address.
import { Action, button, card } from "../core/parts.js";
import { feeds, status } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { focus, tag } from "../core/view.js";
import { words } from "../core/words.js";
import { restorer } from "../settings/backup.js";
import * as broker from "./broker.js";
import * as done from "./done.js";
import * as home from "./home.js";
import { TEXTS } from "./texts.js";
import * as wifi from "./wifi.js";

/**
 * @import { Use } from "../core/parts.js"
 * @typedef {object} Step
 * @property {(use: Use) => Content} draw
 * @property {() => void} [enter]
 * @property {() => Promise<unknown>} [submit]
 * @property {() => Promise<unknown>} [skip]
 * @property {() => boolean} [finished] without it, a step is finished when it is saved
 */

const { text, name: say, advice } = words({ ...SHARED, ...TEXTS });
/** @type {Step[]} */
const STEPS = [wifi, home, broker, done];
const TITLES = ["guide_wifi", "guide_home", "guide_broker", "guide_done"];
const action = new Action();
/** @type {number | undefined} not known until the stick has told whether it is on a network */
let at;

/** @param {number} index */
function go(index) {
  at = index;
  action.forget();
  STEPS[index].enter?.();
  focus("step-title");
}

/** @type {(index: number, work: () => Promise<unknown>, onward: boolean) => void} */
function run(index, work, onward) {
  action.run(async () => {
    await work();
    if (onward && at === index) go(index + 1);
  });
}

/** @type {(index: number, use: Use) => Content} */
function step(index, use) {
  const { draw, submit, skip, finished } = STEPS[index];
  const buttons = [
    submit
      ? tag("button.primary", text(index ? "next" : "connect"))
      : tag("a.button.primary", text("dashboard"), { href: "#dashboard" }),
    skip && button(text("skip"), () => run(index, skip, true)),
    index && button(text("back"), () => go(index - 1)),
  ];
  const content = [
    submit && tag("small", text("guide_step", index + 1)),
    tag("h2#step-title", say(TITLES[index]), { tabindex: -1 }),
    tag("p", advice(TITLES[index])),
    tag("div", draw(use)),
    tag("p.row", buttons),
    action.draw("guide-verdict"),
  ];
  const onsubmit = () => submit && run(index, submit, !finished);
  return tag(`form#step-${index}`, content, { onsubmit });
}

export function open() {
  at = undefined;
}

export function draw() {
  const told = feeds.status.value || feeds.status.failure;
  if (at === undefined && told) go(status().wifi === "connected" ? 1 : 0);
  if (at !== undefined && STEPS[at].finished?.()) go(at + 1);
  return tag("div.narrow", [
    tag("h1#title", text("setup"), { tabindex: -1 }),
    card("#guide", (use) => (at === undefined ? use(feeds.status) && "" : step(at, use))),
    at === 0 && card("#replacing", () => [tag("p", text("replacing")), restorer()]),
  ]);
}
