// The guide's last page: where the stick is, and what works.
import { netPower } from "../core/power.js";
import { stateOf } from "../core/states/state.js";
import { feeds, health, session, settings, settled } from "../core/stick.js";
import { tag } from "../core/view.js";
import { number } from "../core/words.js";

/** @import { Use } from "../core/parts.js" */

/** The session belongs to this address, so a tap takes the password along. A copied link has none. @param {string} host */
function link(host) {
  const href = `http://${location.port ? [host, location.port].join(":") : host}`;
  /** @param {Event} event */
  const onclick = (event) => {
    if (!session.password) return;
    event.preventDefault();
    location.assign(`${href}/#password=${encodeURIComponent(session.password)}`);
  };
  return tag("a", href, { href, onclick });
}

/** @param {Use} use */
export function draw(use) {
  const { address, wifi, ssid, broker } = use(feeds.status) ?? {};
  const { hostname } = settings();
  const watts = netPower(use(feeds.live) ?? {});
  return [
    tag("p#addresses", [address && link(address), hostname && link(`${hostname}.local`)]),
    stateOf("meter", health().meter, watts !== undefined && tag("b.big", `${number(watts)} W`)),
    stateOf("wifi", wifi, ssid),
    stateOf("broker", settled() ? broker : "connecting"),
  ];
}
