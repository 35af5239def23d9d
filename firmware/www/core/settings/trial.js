// New WiFi settings are tried first, and stored only if they work. The stick does not give back
// what it is trying, so that is kept here, as the pending layer of the forms.
import { today } from "../history.js";
import { change, feeds, now, settings, settled, status } from "../stick.js";
import { namesIn } from "./fields.js";
import { afterNewCompany } from "./tariffs.js";
import { toTry } from "./wifi.js";

/** @type {Values} */
let tried = {};

/** @type {(values: Values) => Values} */
export const wifiPart = (values) =>
  Object.fromEntries(Object.entries(values).filter(([name]) => namesIn("wifi").includes(name)));

/** The WiFi settings that were sent, and that the stick is trying or has failed with. */
export function onTrial() {
  const { wifi_trial = "connected" } = status();
  if (settled() && feeds.settings.current && wifi_trial === "connected") tried = {};
  return tried;
}

/** The verdict on the trial while there is one to tell of, and else the connection's state. */
export function wifiState() {
  const { wifi, wifi_trial = "connected" } = status();
  const ours = Object.keys(onTrial()).length > 0;
  if (ours && !settled()) return "trying";
  const news = ours || wifi !== "connected" || wifi_trial === "trying";
  return news && wifi_trial !== "connected" ? wifi_trial : wifi;
}

/** Notes what a restored backup has set off, or with nothing, forgets a failure. @param {Values} values */
export function tell(values) {
  tried = wifiPart(values);
}

/**
 * Stores typed values. WiFi settings among them go together with those on trial.
 * @param {Values} values
 * @param {boolean} again whether to repeat the trial, even if none of them is about WiFi
 */
export async function store(values, again = false) {
  const typed = wifiPart(values);
  const network =
    again || Object.keys(typed).length ? toTry(settings(), onTrial(), typed) : undefined;
  const moves = "grid_company" in values && now();
  const dated = moves ? afterNewCompany(settings(), String(values.grid_company), today()) : {};
  await change("settings", "PUT", { ...values, ...network, ...dated });
  tried = network ?? tried;
}
