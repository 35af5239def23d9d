// What stands above every page: the header and the notices.
import { health, session, settings, status, unreachable } from "./core/stick.js";
import { remember } from "./core/storage.js";
import { TEXTS as SHARED } from "./core/texts.js";
import { tag } from "./core/view.js";
import { chooseLanguage, language, words } from "./core/words.js";
import { TEXTS } from "./texts.js";

const { text, name } = words({ ...SHARED, ...TEXTS });
const TONGUES = { en: "English", nb: "Norsk", sv: "Svenska" };
const BOLT = "M14 1 4 14h7l-1 9 10-13h-7z";

/** @param {Event & { target: HTMLSelectElement }} event */
function speak({ target }) {
  chooseLanguage([target.value]);
  remember("localStorage", "language", target.value);
}

/** @param {string} page */
export function header(page) {
  const links = ["dashboard", "cost", "settings", "diagnosis"].map((one) =>
    tag("a", name(one), { href: `#${one}`, "aria-current": one === page ? "page" : undefined }),
  );
  const options = Object.entries(TONGUES).map(([value, label]) => tag("option", label, { value }));
  const logo = tag("svg", tag("path", [], { d: BOLT }), {
    viewBox: "0 0 24 24",
    "aria-hidden": true,
  });
  return tag("header", [
    tag("b", [logo, "hanstick"]),
    session.loggedIn && tag("nav", links),
    tag("select#language", options, {
      value: language(),
      oninput: speak,
      "aria-label": text("language"),
    }),
  ]);
}

/** @type {(page: string) => Content[]} */
function news(page) {
  if (unreachable()) return [text("http_0")];
  if (session.restarting) return [text("restarting")];
  if (!session.loggedIn || page === "setup") return [];
  /** @type {(key: keyof typeof TEXTS | "setup", href: string) => Tree} */
  const link = (key, href) => tag("a", text(key), { href });
  const { wifi = "connected", broker = "off", update_on_trial, rolled_back } = status();
  const { meter = "ok", scale_error, power_excess, implausible } = health();
  const fine = /^(ok|waiting)$/.test(meter) && /^(off|no_wifi|connect(ed|ing))$/.test(broker);
  return [
    wifi === "off"
      ? link("setup", "#setup")
      : settings().country === "" && link("unguided", "#setup"),
    !/^(off|connected)$/.test(wifi) && link("off_network", "#settings/wifi_ssid"),
    page === "dashboard" && !fine && link("trouble", "#diagnosis"),
    session.uploading && page !== "settings" && text("uploading"),
    implausible && text("implausible", name(`check_${implausible}`)),
    power_excess
      ? text("power_excess")
      : scale_error && text(scale_error > 0 ? "scale_high" : "scale_low"),
    page !== "dashboard" && update_on_trial && text("update_on_trial"),
    page !== "dashboard" && rolled_back && text("rolled_back", name(rolled_back)),
  ];
}

/** @param {string} page */
export function notices(page) {
  const cards = news(page).map((one) => one && tag("p.card", one));
  return tag(unreachable() ? "div#notices.urgent" : "div#notices", cards, { role: "status" });
}
