// A part's state in plain words, and what to try.
import { settings } from "../stick.js";
import { TEXTS as SHARED } from "../texts.js";
import { tag } from "../view.js";
import { words } from "../words.js";
import { TEXTS } from "./texts.js";

const { text, name, advice } = words({ ...SHARED, ...TEXTS });

/** @param {string} state */
function tone(state) {
  if (/^(ok|connected|listening)$/.test(state)) return ".good";
  if (/^(off|unknown)$/.test(state)) return ".off";
  return /^(waiting|trying|connecting|no_wifi)$/.test(state) ? "" : ".bad";
}

/** @type {(part: "meter" | "wifi" | "broker" | "stream", state?: string, detail?: Content) => Tree} */
export function stateOf(part, state = "unknown", detail = "") {
  const fixedLine = /noise|bad_checksums/.test(state) && (settings().line ?? "auto") !== "auto";
  return tag(`div.state${tone(state)}`, [
    tag("b", `${text(part)}: ${name(state)}`),
    tag("p", [advice(state), fixedLine && ` ${text("line_fixed")}`]),
    tag("small", detail),
  ]);
}
