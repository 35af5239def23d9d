// The guide's third step. TLS is asked for by the address alone, as mqtts://host.
import { Form } from "../core/forms/form.js";
import { fieldsOf, namesIn } from "../core/settings/fields.js";
import { setting } from "../core/settings/setting.js";
import { store } from "../core/settings/trial.js";
import { settings } from "../core/stick.js";

const fields = fieldsOf(namesIn("broker"));
const broughtBy = fields.mqtt_host.follow;
/** @type {Values | undefined} the broker that the stick had before this step changed it */
let before;

fields.mqtt_host.follow = (entry, form) => {
  const plain = form.entry("mqtt_tls") && { mqtt_tls: false, mqtt_port: 1883 };
  return { ...(plain || {}), ...broughtBy?.(entry, form) };
};

function stored() {
  const { mqtt_host, mqtt_tls } = settings();
  return { ...settings(), mqtt_host: mqtt_host && mqtt_tls ? `mqtts://${mqtt_host}` : mqtt_host };
}

const form = new Form("guide-", fields, stored);

export const submit = () =>
  form.save(
    async (values) => {
      const { mqtt_host, mqtt_port, mqtt_tls, mqtt_user, mqtt_ca } = settings();
      await store(values);
      before ??= { mqtt_host, mqtt_port, mqtt_tls, mqtt_user, mqtt_ca };
    },
    ["mqtt_host"],
  );

/** Leaves the stick as this step found it. */
export async function skip() {
  if (before) await store(before.mqtt_host ? before : { ...before, mqtt_password: "" });
  before = undefined;
  form.discard();
}

export const draw = () => [
  setting(form, "mqtt_host", { placeholder: "homeassistant.local" }),
  ["mqtt_port", "mqtt_user", "mqtt_password"].map((name) => setting(form, name)),
  Boolean(form.entry("mqtt_tls")) && ["mqtt_tls", "mqtt_ca"].map((name) => setting(form, name)),
];
