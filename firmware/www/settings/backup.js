// Downloading a backup, and restoring one.
import { Refusal } from "../core/api.js";
import { Action, fileButton } from "../core/parts.js";
import { CATALOGUE } from "../core/settings/catalogue.js";
import { labels } from "../core/settings/fields.js";
import { onTrial, tell, wifiPart, wifiState } from "../core/settings/trial.js";
import { stateOf } from "../core/states/state.js";
import { TEXTS as STATES } from "../core/states/texts.js";
import { change, settings, settled, status } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { focus, tag } from "../core/view.js";
import { Problem, words } from "../core/words.js";
import { readBackup } from "./files.js";
import { form } from "./form.js";
import { TEXTS } from "./texts.js";
import * as token from "./token.js";

const { text, hint } = words({ ...SHARED, ...STATES, ...TEXTS });
const restoring = new Action();

/** @type {(failure: unknown, saved: Values) => unknown} */
function inWords(failure, saved) {
  if (!(failure instanceof Refusal) || ![400, 413].includes(failure.status)) return failure;
  const name = failure.field;
  if (!name) return new Problem(() => text("backup_damaged"));
  const value = CATALOGUE[name]?.secret || name === "mqtt_ca" ? "…" : saved[name];
  return new Problem(() => text("backup_value", value, labels.name(name), labels.advice(name)));
}

/** @type {(file: File) => Promise<Words>} */
async function restore(file) {
  const backup = await readBackup(file);
  const saved = backup.settings;
  const tooLarge = saved.mqtt_tls === true && status().tls_fits === false;
  if (tooLarge && !confirm(`${text("tls_no_room")}. ${hint("tls_no_room")}`))
    throw new Refusal(400);
  if (!saved.read_token || !confirm(text("token_returns"))) delete saved.read_token;
  const secretless = !("wifi_password" in saved);
  const network = saved.wifi_ssid ? wifiPart(saved) : {};
  // Another network cannot be joined without its password, so that waits in the form.
  const waits = secretless && saved.wifi_ssid && saved.wifi_ssid !== settings().wifi_ssid;
  if (waits) for (const name in network) delete saved[name];
  await change("backup", "POST", backup).catch((failure) =>
    Promise.reject(inWords(failure, saved)),
  );
  if (saved.read_token) token.forget();
  tell(waits ? {} : network);
  if (waits) form.fill(network);
  focus("restored");
  const typeIt = () =>
    tag("a", text("type_password", network.wifi_ssid), { href: "#settings/wifi_password" });
  const tried = () => settled() && (status().wifi_trial || Object.keys(onTrial()).length > 0);
  return () => [
    tag("p", [text("restored"), secretless && ` ${text("secrets_kept")}`]),
    waits && form.edited().includes("wifi_ssid") ? typeIt() : "",
    !waits && tried() && stateOf("wifi", wifiState(), text("wifi_is_tried")),
  ];
}

export function draw() {
  /** @type {(key: keyof typeof TEXTS | "download", href: string) => Tree} */
  const link = (key, href) => tag("a.button", text(key), { href, download: "" });
  const history = tag("a", text("history_csv"), { href: "api/history.csv", download: "" });
  return [
    tag("h2", text("backup")),
    tag("div", [
      tag("p", tag("small", [text("backup_help"), " ", history])),
      tag("p.row", [
        link("download", "api/backup"),
        link("with_secrets", "api/backup?secrets=1"),
        fileButton(text("restore"), (file) => restoring.run(() => restore(file)), "restore"),
      ]),
      restoring.draw("restored"),
    ]),
  ];
}
