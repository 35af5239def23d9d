// Chooses the page, and draws it in its frame.
import { script } from "./core/api.js";
import { Fetched } from "./core/fetched.js";
import { card } from "./core/parts.js";
import { feeds, health, keepUp, session, status } from "./core/stick.js";
import { recall, remember } from "./core/storage.js";
import { focus, redraw, show, tag } from "./core/view.js";
import { chooseLanguage, language } from "./core/words.js";
import { header, notices } from "./frame.js";
import * as login from "./login/page.js";

/** @type {Record<string, () => Promise<Page>>} Each is fetched when it is first opened. */
const PAGES = {
  dashboard: () => import("./dashboard/page.js"),
  cost: () => import("./cost/page.js"),
  settings: () => import("./settings/page.js"),
  diagnosis: () => import("./diagnosis/page.js"),
  history: () => import("./history/page.js"),
  setup: () => import("./guide/page.js"),
};
const BUILD = new URL(".", import.meta.url).pathname.replaceAll("/", "");

/** @type {Record<string, Fetched<Page>>} */
const scripts = Object.fromEntries(Object.keys(PAGES).map((name) => [name, new Fetched()]));
let opened = "";

/** @param {string} name */
const want = (name) => scripts[name].want("", "", () => script(PAGES[name]));

/** The page and the part of it that the address asks for, as in #settings/tariff_target. */
function address() {
  const [name, part = ""] = location.hash.slice(1).split("/");
  if (Object.hasOwn(PAGES, name)) return { name, part };
  if (!session.loggedIn || !(feeds.status.value || feeds.status.failure)) return { name: "", part };
  const first = status().wifi === "off" ? "setup" : "dashboard";
  history.replaceState(null, "", `#${first}`);
  return { name: first, part: "" };
}

/** After an update, these scripts are the old version's. It reloads once for each version. */
function reloads() {
  const { version } = health();
  if (!version || version.endsWith(BUILD)) return false;
  if (recall("sessionStorage", "reloaded") === version) return false;
  if (remember("sessionStorage", "reloaded", version)) location.reload();
  return recall("sessionStorage", "reloaded") === version;
}

/** @type {(name: string, part: string, page: Page) => Content} */
function section(name, part, page) {
  if (opened !== `${name}/${part}`) {
    opened = `${name}/${part}`;
    focus("title");
    page.open?.(part);
  }
  return tag(`section#${name}-page`, page.draw());
}

/** @type {(name: string, part: string) => Content} */
function content(name, part) {
  // The dashboard comes first, while the stick has no history to look up beside it.
  if (!session.loggedIn) want("dashboard");
  if (session.loggedIn === false) return section("login", "", login);
  const awaited = !session.loggedIn ? feeds.login : name ? want(name) : feeds.status;
  const page = session.loggedIn && name && !reloads() && want(name).value;
  if (page) return section(name, part, page);
  return card("#waiting", (use) => {
    use(/** @type {Fetched<unknown>} */ (awaited));
    return tag("h1.unseen", "hanstick");
  });
}

function portal() {
  takePassword();
  const { name, part } = address();
  document.documentElement.lang = language();
  keepUp(name);
  return [header(name), tag("main", [notices(name), content(name, part)])];
}

/** The installer's QR code has the password, as do the guide's last links. */
function takePassword() {
  const given = new URLSearchParams(location.hash.slice(1)).get("password");
  if (!given) return;
  history.replaceState(null, "", location.pathname);
  login.submit(given);
}

chooseLanguage([recall("localStorage", "language"), ...navigator.languages]);
window.onhashchange = redraw;
show(portal);
