// Draws a setting's field, with what the stick has to say of it.
import { field } from "../forms/field.js";
import { SOURCE } from "../grid/companies.js";
import { Action, button, warning } from "../parts.js";
import { TEXTS as STATES } from "../states/texts.js";
import { ask, date, health, outlook, settings, status } from "../stick.js";
import { TEXTS as SHARED } from "../texts.js";
import { focus, tag } from "../view.js";
import { number, words } from "../words.js";
import { TEXTS } from "./texts.js";

/**
 * @import { Extras } from "../forms/field.js"
 * @import { Form } from "../forms/form.js"
 * @typedef {Partial<{ ssid: string, signal: number, open: boolean }>} Network
 */

const { text, hint, name: say } = words({ ...SHARED, ...STATES, ...TEXTS });
const search = new Action();
/** @type {Network[]} */
let networks = [];

export function scan() {
  search.run(async () => {
    const reply = /** @type {{ networks?: Network[] }} */ (await ask("networks"));
    networks = (reply.networks ?? []).filter((one) => one.ssid);
    return () => !networks.length && text("none");
  });
}

/** @param {Form} form */
export function networkPicker(form) {
  /** @param {Network} network */
  const entry = ({ ssid = "", signal, open }) => {
    const details = [open && `${text("open")} · `, `${number(signal)} dBm`];
    const choose = () => {
      form.type("wifi_ssid", ssid);
      if (open) form.type("wifi_password", "");
      focus(form.prefix + (open ? "wifi_ssid" : "wifi_password"));
    };
    return button([tag("span", ssid), tag("small", details)], choose, { class: "network" });
  };
  return tag("div.field.full", [
    tag("div", networks.map(entry)),
    button(text("scan"), !search.busy && scan),
    search.draw(`${form.prefix}scan`),
  ]);
}

/** Said before saving, because TLS that does not fit stops all publishing. @param {Form} form */
function tlsWarning(form) {
  if (!form.entry("mqtt_tls")) return "";
  if (status().tls_fits === false) return warning(`${text("tls_no_room")}. ${hint("tls_no_room")}`);
  return !settings().mqtt_tls && warning(text("tls_restarts"));
}

const credit = () =>
  tag("small", [
    `${text("figures", date(SOURCE.date, { dateStyle: "medium" }))} `,
    tag("a", "Fri nettleie", { href: SOURCE.href, target: "_blank" }),
    " (CC BY 4.0)",
  ]);

/** @param {Form} form */
function suggestedConnection(form) {
  const { connection } = outlook();
  const automatic = form.entry("connection") === "auto" && settings().connection === "auto";
  if (!connection || !automatic || health().meter !== "ok") return "";
  return tag("p.understood", text("meter_tells", say(connection)));
}

/** @type {Partial<Record<string, (form: Form) => Content>>} */
const NOTES = {
  mqtt_tls: tlsWarning,
  connection: suggestedConnection,
  grid_company: (form) => /^(NO)?$/.test(String(form.entry("country"))) && credit(),
};

/** @type {(form: Form, name: string, extras?: Extras) => Tree} */
export function setting(form, name, extras) {
  const elsewhere = name === "wifi_password" && form.entry("wifi_ssid") !== settings().wifi_ssid;
  const removable = !elsewhere && settings().secrets_set?.includes(name);
  return field(form, name, { note: NOTES[name]?.(form), removable, ...extras });
}
