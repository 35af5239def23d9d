// Downloading a backup, and restoring one.
import { Refusal } from "../core/api.js";
import { button, fileButton } from "../core/parts.js";
import { CATALOGUE } from "../core/settings/catalogue.js";
import { labels } from "../core/settings/fields.js";
import { onTrial, tell, wifiPart, wifiState } from "../core/settings/trial.js";
import { stateOf } from "../core/states/state.js";
import { TEXTS as STATES } from "../core/states/texts.js";
import { ask, change, now, settings, settled, status } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { Transfer } from "../core/transfer/action.js";
import { byAge, everyHour, send } from "../core/transfer/hours.js";
import { focus, tag } from "../core/view.js";
import { number, Problem, words } from "../core/words.js";
import { readBackup } from "./files.js";
import { form } from "./form.js";
import { TEXTS } from "./texts.js";
import * as token from "./token.js";

const { text, hint } = words({ ...SHARED, ...STATES, ...TEXTS });
const action = new Transfer();

/** @type {(failure: unknown, saved: Values) => unknown} */
function inWords(failure, saved) {
  if (!(failure instanceof Refusal) || ![400, 413].includes(failure.status)) return failure;
  const name = failure.field;
  if (!name) return new Problem(() => text("backup_damaged"));
  const value = CATALOGUE[name]?.secret || name === "mqtt_ca" ? "…" : saved[name];
  return new Problem(() => text("backup_value", value, labels.name(name), labels.advice(name)));
}

/** Two sticks must not share an id, so another's is taken only for a replacement. @param {string} id */
function idAfter(id) {
  const { mqtt_id = "" } = settings();
  const foreign = id && id !== mqtt_id && id !== status().id;
  return foreign && confirm(text("replaces", id)) ? id : mqtt_id;
}

/** @type {(file: File) => Promise<Words>} */
async function restore(file) {
  const { hanstick_backup, settings: saved, device_id, history = [] } = await readBackup(file);
  const tooLarge = saved.mqtt_tls === true && status().tls_fits === false;
  if (tooLarge && !confirm(`${text("tls_no_room")}. ${hint("tls_no_room")}`))
    throw new Refusal(400);
  if (!saved.read_token || !confirm(text("token_returns"))) delete saved.read_token;
  saved.mqtt_id = idAfter(String(saved.mqtt_id || device_id || ""));
  const secretless = !("wifi_password" in saved);
  const network = saved.wifi_ssid ? wifiPart(saved) : {};
  // Another network cannot be joined without its password, so that waits in the form.
  const waits = secretless && saved.wifi_ssid && saved.wifi_ssid !== settings().wifi_ssid;
  if (waits) for (const name in network) delete saved[name];
  // The network comes last, since this page may lose the stick to it.
  const rest = Object.fromEntries(Object.entries(saved).filter(([name]) => !(name in network)));
  /** @param {Values} settings */
  const store = (settings) =>
    change("backup", "POST", { hanstick_backup, settings }).catch((failure) =>
      Promise.reject(inWords(failure, saved)),
    );
  await store(history.length ? rest : saved);
  const { kept } = byAge(history, now());
  const left = history.length - kept.length;
  const sent = await send(kept, action.advance);
  if (history.length && saved.wifi_ssid) await store(wifiPart(saved));
  if (saved.read_token) token.forget();
  tell(waits ? {} : network);
  if (waits) form.fill(network);
  focus("restored");
  const typeIt = () =>
    tag("a", text("type_password", network.wifi_ssid), { href: "#settings/wifi_password" });
  const tried = () => settled() && (status().wifi_trial || Object.keys(onTrial()).length > 0);
  return () => [
    tag("p", [text("restored"), secretless && ` ${text("secrets_kept")}`]),
    history.length && tag("p", text("hours_restored", number(sent.added + sent.replaced))),
    left && tag("p", text("hours_too_old", number(left))),
    waits && form.edited().includes("wifi_ssid") ? typeIt() : "",
    !waits && tried() && stateOf("wifi", wifiState(), text("wifi_is_tried")),
  ];
}

/** @param {boolean} secrets */
async function download(secrets) {
  const backup = await ask(`backup?secrets=${Number(secrets)}`);
  const history = await everyHour(action.advance);
  const device_id = settings().mqtt_id || status().id;
  const link = document.createElement("a");
  const file = new Blob([JSON.stringify({ ...backup, device_id, history })]);
  link.href = URL.createObjectURL(file);
  link.download = `hanstick-backup${secrets ? "-with-passwords" : ""}.json`;
  link.click();
  return () => text("downloaded", number(history.length));
}

/** The guide has this part too. @param {Content} [others] more buttons */
export const restorer = (others) => [
  tag("p.row", [
    others,
    fileButton(text("restore"), (file) => action.start(() => restore(file)), "restore"),
  ]),
  action.bar(),
  action.draw("restored"),
];

export function draw() {
  const csv = tag("a", text("history_csv"), { href: "api/history.csv", download: "" });
  const importing = tag("a", text("history_import"), { href: "#history" });
  return [
    tag("h2", text("backup")),
    tag("div", [
      tag("p", tag("small", [text("backup_help"), " ", csv, " · ", importing])),
      restorer([
        button(text("download"), () => action.start(() => download(false))),
        button(text("with_secrets"), () => action.start(() => download(true))),
      ]),
    ]),
  ];
}
