// What the portal knows of the stick, and its session there.
import { api, Refusal, silence } from "./api.js";
import { fullHour } from "./calendar.js";
import { Fetched } from "./fetched.js";
import { redraw } from "./view.js";
import { moment } from "./words.js";

/** @type {Partial<Record<string, string>>} */
const ZONES = { WET: "Europe/Lisbon", CET: "Europe/Oslo", EET: "Europe/Helsinki" };
const QUICK_MS = 1500;
const CALM_MS = 5500;

export const session = {
  /** @type {boolean | undefined} not known at first */
  loggedIn: undefined,
  /** As typed here, for logging in again after a restart or at the stick's new address. */
  password: "",
  /** From when the owner has asked for a restart, until the stick is back. */
  restarting: false,
  /** Whether such a restart has ended the session, so that the login page can tell of it. */
  restarted: false,
  /** An upload holds the line, and the stick says nothing until it is over. */
  uploading: false,
  /** Counts logins and changes. What was fetched before one of them may be outdated. */
  changes: 0,
};

export const feeds = {
  /** @type {Fetched<Values>} */
  login: new Fetched(QUICK_MS),
  /** @type {Fetched<Amounts>} It is asked for on every page, as the stick's sign of life. */
  live: new Fetched(QUICK_MS),
  /** @type {Fetched<Status>} */
  status: new Fetched(CALM_MS),
  /** @type {Fetched<Settings>} */
  settings: new Fetched(),
};

/** @type {Status} the latest of the hour before */
let lastHours = {};
/** @type {Promise<void> | undefined} shared by the requests that find the session ended */
let ending;

export const status = () => feeds.status.value ?? {};
export const health = () => status().health ?? {};
export const outlook = () => status().tariff ?? {};
export const settings = () => feeds.settings.value ?? {};
export const statusBeforeTheHour = () => lastHours;
/** Whether the status tells of the latest change. */
export const settled = () => feeds.status.current;

export const zone = () => ZONES[settings().time_zone ?? "CET"] ?? "UTC";
/** The stick's time in ms. It is NaN until that and the time zone are known. */
export const now = () => Date.parse((feeds.settings.value && status().time) || "");
/** @type {(time: number | string, form?: Intl.DateTimeFormatOptions) => string} */
export const date = (time, form) => moment(time, zone(), form);

/** The radio is away for a while when it tries a network, and so is a stick that restarts. */
export function unreachable() {
  const away = session.restarting || status().wifi_trial === "trying" || status().wifi === "off";
  return !session.uploading && silence() > (away ? 30000 : 7000);
}

/** `api`, for the routes that need a login. @type {typeof api} */
export async function ask(...request) {
  try {
    return await api(...request);
  } catch (failure) {
    if (failure instanceof Refusal && failure.status === 401) {
      ending ??= sessionEnded().finally(() => {
        ending = undefined;
      });
      await ending;
    }
    throw failure;
  }
}

/** `ask`, for a request that changes something. @type {typeof api} */
export async function change(route, ...rest) {
  const reply = await ask(route, ...rest);
  if (route === "settings" || route === "backup") feeds.settings.value = reply;
  session.changes += 1;
  feeds.status.current = false;
  redraw();
  return reply;
}

/** @param {string} password */
export async function logIn(password) {
  await api("login", "POST", { password });
  Object.assign(session, { loggedIn: true, password, changes: session.changes + 1 });
  feeds.status.current = session.restarted = false;
}

/** Every restart ends it. One that the owner asked for here need not cost them a login. */
async function sessionEnded() {
  const password = session.restarting && session.password;
  session.password = "";
  session.restarted ||= session.restarting;
  if (password) await logIn(password).catch(() => {});
  Object.assign(session, { loggedIn: Boolean(session.password), restarting: false });
}

async function askForSession() {
  const reply = await api("login");
  if (reply.logged_in && !session.loggedIn) session.changes += 1;
  session.loggedIn ||= Boolean(reply.logged_in);
  return reply;
}

async function askForStatus() {
  /** @type {Status} */
  let reply = await ask("status");
  // One that is made as the hour turns can have the old hour's time and the new hour's use.
  if (reply.time?.endsWith(":59:59Z")) {
    await new Promise((resolve) => setTimeout(resolve, 1000));
    reply = await ask("status");
  }
  const [before, after] = [status(), reply].map(({ time = "" }) => fullHour(Date.parse(time)));
  if (before < after) lastHours = status();
  return reply;
}

/**
 * Asks for what is due. Call it each time the portal is drawn.
 * @param {string} page the settings are fetched anew for each, as another browser may change them
 */
export function keepUp(page) {
  if (!session.loggedIn) {
    feeds.login.want("", "", askForSession);
    return;
  }
  const { wifi_trial, broker, stream } = status();
  const awaited = [wifi_trial, broker, stream].some((state) => state?.match(/trying|connecting/));
  feeds.status.every = awaited || page === "setup" ? QUICK_MS : CALM_MS;
  feeds.status.want("", session.changes, askForStatus);
  if (feeds.status.value || feeds.status.failure) {
    feeds.settings.want("", [page, wifi_trial, session.changes], () => ask("settings"));
  }
  feeds.live.want("", "", async () => /** @type {Amounts} */ (await ask("live")));
}
