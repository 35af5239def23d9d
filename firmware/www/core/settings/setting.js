// Draws a setting's field, with what the stick has to say of it.
import { field } from "../forms/field.js";
import { COMPANIES, SOURCE } from "../grid/companies.js";
import { Action, button, warning } from "../parts.js";
import { TEXTS as STATES } from "../states/texts.js";
import { ask, date, health, outlook, settings, status } from "../stick.js";
import { TEXTS as SHARED } from "../texts.js";
import { focus, tag } from "../view.js";
import { number, words } from "../words.js";
import { companiesLike, tariffOf } from "./tariffs.js";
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
let sought = "";
const MOST_COMPANIES = 6;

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
function companyPicker(form) {
  const id = `${form.prefix}company-search`;
  const found = companiesLike(sought).slice(0, MOST_COMPANIES);
  /** @param {string} [key] */
  const choose = (key) => {
    if (!key) return;
    form.type("grid_company", key);
    sought = "";
    focus(`${form.prefix}grid_company`);
  };
  const input = tag("input", [], {
    id,
    type: "search",
    value: sought,
    autocomplete: "off",
    /** @param {Event & { target: HTMLInputElement }} event */
    oninput({ target }) {
      sought = target.value;
    },
    /** Enter would send the form. @param {KeyboardEvent} event */
    onkeydown(event) {
      if (event.key !== "Enter") return;
      event.preventDefault();
      choose(found.length === 1 ? found[0] : undefined);
    },
  });
  const buttons = found.map((key) =>
    button(COMPANIES[key]?.name, () => choose(key), { class: "network" }),
  );
  return tag("div.field.full", [
    tag("label", text("find_company"), { for: id }),
    tag("div.row", input),
    tag("div", sought.trim() && !found.length ? tag("p", text("no_company")) : buttons, {
      role: "status",
    }),
  ]);
}

/** @param {Form} form */
const mayBeNorway = (form) => ["NO", ""].includes(String(form.entry("country")));

/** @param {Form} form */
function companyNote(form) {
  const chosen = String(form.entry("grid_company"));
  const { method, steps } = tariffOf(chosen, new Date().toJSON()) ?? {};
  const { grid_company = "", price_plan } = settings();
  const moves = price_plan && COMPANIES[grid_company] && chosen !== grid_company;
  return [
    warning(method && !steps && text("not_followed")),
    moves && tag("p", text("earlier_months", COMPANIES[grid_company]?.name)),
    mayBeNorway(form) && credit(),
  ];
}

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
  grid_company: companyNote,
};

/** @type {(form: Form, name: string, extras?: Extras) => Content} */
export function setting(form, name, extras) {
  const elsewhere = name === "wifi_password" && form.entry("wifi_ssid") !== settings().wifi_ssid;
  const removable = !elsewhere && settings().secrets_set?.includes(name);
  const drawn = field(form, name, { note: NOTES[name]?.(form), removable, ...extras });
  return name === "grid_company" ? [mayBeNorway(form) && companyPicker(form), drawn] : drawn;
}
