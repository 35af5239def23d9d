// The installer's screens, drawn from the state in steps.js with the portal's own means.
import { button, explain, fileButton, progressBar } from "../../firmware/www/core/parts.js";
import { focus, show, tag } from "../../firmware/www/core/view.js";
import { chooseLanguage, language, words } from "../../firmware/www/core/words.js";
import { header } from "../../firmware/www/frame.js";
import { done } from "./done.js";
import { Failure } from "./failure.js";
import { checksum, chipName } from "./image.js";
import * as steps from "./steps.js";
import { TEXTS } from "./texts.js";

/** @typedef {Event & { target: HTMLInputElement }} Input */

const { text, hint } = words(TEXTS);
const { state, take } = steps;
const typed = { ssid: "", password: "" };
/** @type {unknown} */
let drawn = "start";

/** @type {(key: keyof typeof TEXTS, ...values: unknown[]) => Tree} */
const title = (key, ...values) => tag("h1#title", text(key, ...values), { tabindex: -1 });

/** @type {(key: keyof typeof TEXTS, step: false | undefined | (() => Promise<void>)) => Tree} */
const primary = (key, step) =>
  button(text(key), !!step && !state.work && (() => take(step)), { class: "primary" });

/** @type {(id: keyof typeof TEXTS, control: Tree) => Tree} */
const field = (id, control) =>
  tag("div.field", [tag("label", text(id), { for: id }), control, tag("small", hint(id))]);

/** @param {"erase" | "replace"} choice */
function tick(choice) {
  /** @param {Input} event */
  const oninput = ({ target }) => {
    state[choice] = target.checked;
  };
  const box = tag("input", [], { type: "checkbox", checked: state[choice], oninput });
  return tag("div.field", [tag("label", [box, text(choice)]), tag("small", hint(choice))]);
}

function start() {
  const points = [text("unplug_meter"), text("plug_in"), text("pick_port")];
  return [
    title("start"),
    tag("p", hint("start")),
    tag(
      "ol",
      points.map((one) => tag("li", one)),
    ),
    primary("connect", "serial" in navigator && steps.connect),
  ];
}

/** @param {Board} board */
function image(board) {
  const { name, version, link, sha256 } = board.image;
  const chosen = state.image;
  const known = chosen && checksum(chosen.data) === sha256;
  return tag("div.image", [
    tag("h2", "MicroPython"),
    tag("p", [
      tag("a", text("download", version, name), { href: link, target: "_blank" }),
      tag("small", sha256 ? `SHA-256: ${sha256}` : text("none_run")),
    ]),
    fileButton(text("choose_file"), (file) => take(() => steps.chooseImage(file, board)), "image"),
    chosen && tag("p#image-note", text(known ? "image_run" : "image_not_run", chosen.name)),
  ]);
}

function board() {
  const { found, board, erase } = state;
  const installed = found?.installed.version;
  const other = found ? "has_micropython" : "has_other";
  const has = found?.micropython.join(".");
  const options = steps
    .fitting()
    .map((one) => tag("option", one.title.split(" (")[0], { value: one.name }));
  const list = tag("select#board", [tag("option", text("choose"), { value: "" }), options], {
    value: board?.name ?? "",
    oninput: (/** @type {Input} */ { target }) => steps.chooseBoard(target.value),
  });
  const ready = board && (!steps.needsImage() || state.image) && (() => steps.install(board));
  return [
    title("found", chipName(state.chip)),
    tag(
      "p",
      !erase && (installed ? text("has_hanstick", installed, RELEASE.version) : text(other)),
    ),
    field("board", list),
    board &&
      has &&
      !steps.needsImage() &&
      has !== board.image.version &&
      tag("p", text("other_version", has, board.image.version)),
    tick("erase"),
    board && found && !erase && tick("replace"),
    board && steps.needsImage() && image(board),
    primary(erase ? "erase_and_install" : installed ? "update" : "install", ready),
  ];
}

/** @param {Board} board */
const replug = (board) => [
  title("replug"),
  tag("p", hint("replug")),
  tag("small", text("never_starts")),
  primary("go_on", () => steps.resume(board)),
];

/** @param {Board} board */
function wifi(board) {
  /** @type {(name: "ssid" | "password", id: keyof typeof TEXTS) => Tree} */
  const input = (name, id) => {
    /** @param {Input} event */
    const oninput = ({ target }) => {
      typed[name] = target.value;
    };
    const plain = { autocomplete: "off", autocapitalize: "off", spellcheck: "false" };
    return field(id, tag("input", [], { id, value: typed[name], oninput, ...plain }));
  };
  const networks = state.networks.map((ssid) => {
    const choose = () => {
      typed.ssid = ssid;
      focus("wifi_password");
    };
    return button(ssid, choose, { class: "network", "aria-pressed": ssid === typed.ssid });
  });
  const join = () => typed.ssid && take(() => steps.join(board, typed.ssid, typed.password));
  const form = [
    tag("div.networks", networks),
    input("ssid", "wifi_name"),
    input("password", "wifi_password"),
    tag("div.row", [
      tag("button.primary", text("join"), { "aria-disabled": !typed.ssid }),
      button(text("scan"), () => take(() => steps.scan(board))),
      button(text("skip"), () => take(steps.finish)),
    ]),
  ];
  return [title("wifi"), tag("p", hint("wifi")), tag("form", form, { onsubmit: join })];
}

function screen() {
  const { step, board: chosen, access } = state;
  if (step === "start") return start();
  if (step === "board" || !chosen) return board();
  if (step === "done" && access) return done(access, chosen.version);
  return step === "wifi" ? wifi(chosen) : replug(chosen);
}

function page() {
  const { step, work, failure } = state;
  document.documentElement.lang = language();
  // The eye is led to what is new, which may lie outside the window.
  const news = work?.doing ?? failure ?? step;
  if (news !== drawn) focus(work ? "work" : failure ? "failure" : "title");
  drawn = news;
  const status = work && [tag("p", text(work.doing)), progressBar(work.share)];
  const card = [
    tag(`fieldset#${step}-step`, screen(), { disabled: Boolean(work) }),
    tag("div#work", status, { role: "status", tabindex: -1 }),
    tag("div#failure.outcome.error", failure ? explain(failure) : "", {
      role: "alert",
      tabindex: -1,
    }),
  ];
  const licences = [
    tag("summary", text("licences", RELEASE.version)),
    tag("pre", RELEASE.licences),
  ];
  return [header(""), tag("main", [tag("div.card.narrow", card), tag("details.narrow", licences)])];
}

if (!("serial" in navigator)) state.failure = new Failure("no_serial");
window.onbeforeunload = (event) => {
  if (state.work) event.preventDefault();
};
chooseLanguage(navigator.languages);
show(page);
