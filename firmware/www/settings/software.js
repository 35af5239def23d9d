// Updating, restarting and logging out.
import { api, Refusal } from "../core/api.js";
import { Action, button, fileButton, progressBar, warning } from "../core/parts.js";
import { ask, health, session, settled, status } from "../core/stick.js";
import { recall, remember } from "../core/storage.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { tag } from "../core/view.js";
import { Problem, words } from "../core/words.js";
import { checkBundle } from "./files.js";
import { TEXTS } from "./texts.js";

const { text, name } = words({ ...SHARED, ...TEXTS });
const action = new Action();
let uploaded = 0;
/** The version that was sent last. The browser keeps it, since a new version reloads the page. */
let sent = recall("sessionStorage", "sent");

export const hasNews = () => Boolean(recall("sessionStorage", "sent"));

function updateOutcome() {
  const { update_on_trial, rolled_back } = status();
  const { version } = health();
  if (session.restarting) return text("restarting");
  if (!settled()) return text("working");
  if (update_on_trial) return text("runs_on_trial", version);
  remember("sessionStorage", "sent", "");
  if (rolled_back)
    return warning(`${text("rolled_back", name(rolled_back))} ${text("runs", version)}`);
  return version === sent
    ? text("was_kept", version)
    : warning(text("runs_instead", version, sent));
}

/** @param {unknown} failure */
function inWords(failure) {
  if (!(failure instanceof Refusal) || ![400, 409].includes(failure.status)) return failure;
  if (failure.status === 409) return new Problem(() => text("update_under_way"));
  return new Problem(() =>
    text(/MicroPython/.test(failure.reason) ? "bundle_python" : "bundle_damaged"),
  );
}

/** @type {(file: File) => Promise<Words>} */
async function update(file) {
  await checkBundle(file, status().board);
  if (status().update_on_trial) throw new Problem(() => text("still_on_trial"));
  [session.uploading, uploaded] = [true, 0];
  try {
    const reply = await ask("update", "POST", file, (share) => {
      uploaded = share;
    });
    sent = String(reply.version ?? "–");
  } catch (failure) {
    throw inWords(failure);
  } finally {
    session.uploading = false;
  }
  remember("sessionStorage", "sent", sent);
  session.restarting = true;
  return updateOutcome;
}

function restart() {
  action.run(async () => {
    await ask("restart", "POST");
    session.restarting = true;
    return () => text(session.restarting ? "restarting" : "restarted");
  });
}

function logOut() {
  action.run(async () => {
    await api("login", "DELETE");
    Object.assign(session, { loggedIn: false, password: "" });
    location.replace("/"); // which leaves nothing of the owner's in the page
  });
}

export function draw() {
  return [
    tag("h2", text("software")),
    tag("div", [
      tag("p#version", [health().version, status().board].filter(Boolean).join(" · ")),
      tag("small", text("update_help")),
      tag("p.row", [
        fileButton(text("update"), (file) => action.run(() => update(file)), "update"),
        tag("a.button", text("setup"), { href: "#setup" }),
        button(text("reboot"), restart),
        button(text("log_out"), logOut),
      ]),
      session.uploading && progressBar(uploaded),
      action.draw("updated", sent && updateOutcome()),
    ]),
  ];
}
