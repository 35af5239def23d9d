// The last screen: how to reach the stick.
import { encode } from "uqr";
import { tag } from "../../firmware/www/core/view.js";
import { words } from "../../firmware/www/core/words.js";
import { TEXTS } from "./texts.js";

const { text } = words(TEXTS);
const ON_ITS_OWN_NETWORK = "http://192.168.4.1/";

/** @type {(content: string, caption: string) => Tree} */
function code(content, caption) {
  const { size, data } = encode(content, { ecc: "M", border: 4 });
  const squares = data.flatMap((row, y) =>
    row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")),
  );
  const box = { viewBox: `0 0 ${size} ${size}`, role: "img", "aria-label": text("code") };
  const picture = tag("svg", tag("path", [], { d: squares.join("") }), box);
  return tag("figure", [picture, tag("figcaption", caption)]);
}

/** @type {(title: string, content: Content) => Tree} */
const row = (title, content) => tag("tr", [tag("th", title), tag("td", content)]);
/** @type {(href: string) => Tree} */
const link = (href) => tag("a", href, { href, target: "_blank" });
/** For a phone's WiFi code. @param {string} value */
const quoted = (value) => value.replace(/[\\;,:"]/g, "\\$&");

/** @param {Access & { address?: string | null }} access @param {string} version */
export function done({ name, password, own_password, hostname, ssid, address }, version) {
  const named = `http://${hostname}.local/`;
  const portal = !ssid ? ON_ITS_OWN_NETWORK : address ? `http://${address}/` : named;
  const login = own_password ? "" : `#password=${encodeURIComponent(password)}`;
  return [
    tag("h1#title", text("done", version), { tabindex: -1 }),
    tag("p", ssid ? text("on_network", ssid) : text("on_its_own")),
    tag("table", [
      row(text("address"), tag("span#address", link(portal))),
      ssid && address && row(text("also_at"), link(named)),
      row(text("stick_password"), tag("code#password", password)),
      row(text("own_network"), name),
    ]),
    tag("p", text(own_password ? "own_password" : "keep_password")),
    tag("div.codes", [
      !ssid && code(`WIFI:T:WPA;S:${quoted(name)};P:${quoted(password)};;`, text("code_joins")),
      code(portal + login, text("code_opens")),
    ]),
    tag("p", text("move")),
  ];
}
