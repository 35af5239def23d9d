// The settings: one form in sections that fold, with one button that saves.
import { Action, button, card, trouble, warning } from "../core/parts.js";
import { namesIn } from "../core/settings/fields.js";
import { networkPicker, setting } from "../core/settings/setting.js";
import { onTrial, store, tell, wifiState } from "../core/settings/trial.js";
import { stateOf } from "../core/states/state.js";
import { TEXTS as STATES } from "../core/states/texts.js";
import { feeds, outlook, session, settings, settled, status } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { focus, tag } from "../core/view.js";
import { words } from "../core/words.js";
import * as backup from "./backup.js";
import { form, SECTIONS } from "./form.js";
import * as software from "./software.js";
import { TEXTS } from "./texts.js";
import * as token from "./token.js";

const { text, name: say, advice } = words({ ...SHARED, ...STATES, ...TEXTS });
const saving = new Action();

const failed = () =>
  Object.keys(onTrial()).length > 0 && !/trying|connected/.test(wifiState() ?? "");

/** If new WiFi settings work, this page may hear no more from the stick. */
function whereTo() {
  const host = form.entry("ip_address") || `${settings().hostname ?? "hanstick"}.local`;
  return [`${text("moves")} `, tag("a", String(host), { href: `http://${host}/` })];
}

/** How it has gone with each part that was changed. @param {string[]} names */
function outcome(names) {
  /** @param {RegExp} part */
  const touched = (part) => names.some((name) => part.test(name));
  const { target = Infinity, headroom_limit = 0 } = outlook();
  /** @param {string} [state] */
  const latest = (state) => (settled() ? state : "connecting");
  return [
    touched(/^(?!wifi_|ip_)/) && tag("p", text("saved")),
    touched(/^(wifi|ip)_/) && stateOf("wifi", wifiState(), wifiState() === "trying" && whereTo()),
    touched(/^(mqtt_|discovery)/) && stateOf("broker", latest(status().broker)),
    touched(/^stream_port/) && stateOf("stream", latest(status().stream)),
    touched(/^tariff_/) && settled() && headroom_limit > target && warning(text("target_too_low")),
    touched(/^hostname/) && tag("p", text("name_waits")),
  ];
}

function save() {
  const again = failed() && !form.edited().length;
  /** @param {Values} values */
  const send = async (values) => {
    const names = again ? ["wifi_ssid"] : Object.keys(values);
    if (!names.length) return () => text("nothing_changed");
    await store(values, again);
    if (values.password) session.password = String(values.password);
    return () => outcome(names);
  };
  saving.run(() => form.save(send));
}

function discard() {
  form.discard();
  if (failed()) tell({});
  saving.forget();
  focus("save");
}

/** @param {string} section */
function stateBelow(section) {
  const { address, ssid, broker, stream = "off" } = status();
  if (feeds.live.stale) return "";
  if (section === "wifi") {
    return stateOf("wifi", wifiState(), address && text("on_network", ssid, address));
  }
  if (section === "broker") return stateOf("broker", broker);
  return section === "other_software" && stream !== "off" && stateOf("stream", stream);
}

/** @type {(entry: [string, string[]]) => Tree} */
function fold([section, groups]) {
  const names = namesIn(...groups).filter((name) => name in form.fields);
  if (names.includes("password")) names.push("password_again");
  /** @param {string} name */
  const unused = (name) =>
    namesIn("rule").includes(name) && !form.entry("tariff_enabled") && !form.problems[name];
  const edited = form.edited().some((name) => names.includes(name));
  return card(`#${section}-section.fold`, () =>
    tag("details", [
      tag("summary", [say(section), edited && tag("small", text("unsaved"))]),
      tag("small", advice(section)),
      tag("div.fields", [
        section === "wifi" && networkPicker(form),
        section === "other_software" && token.draw(),
        names.map((name) => !unused(name) && setting(form, name)),
      ]),
      tag("div", stateBelow(section), { id: `${section}-state` }),
    ]),
  );
}

/** @param {string} part a setting to go to */
export function open(part) {
  if (part in form.fields) focus(part);
  else if (software.hasNews()) focus("updated");
}

export function draw() {
  const unsaved = form.edited().length > 0;
  const bar = tag("div.row.saving", [
    tag("button#save.primary", text("save")),
    (unsaved || failed()) && button(text("discard_changes"), discard),
    saving.draw("saved", unsaved && text("unsaved")),
  ]);
  const folds = Object.entries(SECTIONS).map(fold);
  return [
    tag("h1#title", text("settings"), { tabindex: -1 }),
    trouble(feeds.settings) || trouble(feeds.status),
    tag("form", [folds, bar], { onsubmit: save, oninput: () => saving.forget() }),
    card("#backup.group", backup.draw),
    card("#software.group", software.draw),
  ];
}

window.onbeforeunload = () => (form.edited().length > 0 && !session.restarting) || undefined;
