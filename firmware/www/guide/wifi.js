// The guide's first step, which is finished when the stick has joined the network.
import { Form } from "../core/forms/form.js";
import { fieldsOf } from "../core/settings/fields.js";
import { networkPicker, scan, setting } from "../core/settings/setting.js";
import { onTrial, store, wifiState } from "../core/settings/trial.js";
import { stateOf } from "../core/states/state.js";
import { settings, settled } from "../core/stick.js";
import { focus, tag } from "../core/view.js";

const NAMES = ["wifi_ssid", "wifi_password"];
const form = new Form("guide-", fieldsOf(NAMES), settings, onTrial);
let joining = false;

export function enter() {
  joining = false;
  scan();
}

export const submit = () =>
  form.save(
    async (values) => {
      await store(values, true);
      joining = true;
      focus("guide-state");
    },
    ["wifi_ssid"],
  );

export const finished = () => joining && settled() && wifiState() === "connected";

export function draw() {
  const news =
    (joining || !/^(off|connected)$/.test(wifiState() ?? "off")) && stateOf("wifi", wifiState());
  return [
    networkPicker(form),
    NAMES.map((name) => setting(form, name)),
    tag("div#guide-state", news, { role: "status", tabindex: -1 }),
  ];
}
