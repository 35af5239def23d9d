// The read token is made here and shown once. The stick never gives it back.
import { Action, button } from "../core/parts.js";
import { labels } from "../core/settings/fields.js";
import { change, settings } from "../core/stick.js";
import { tag } from "../core/view.js";
import { Problem, words } from "../core/words.js";
import { TEXTS } from "./texts.js";

const { text } = words(TEXTS);
const action = new Action();
let made = "";

const stored = () => settings().secrets_set?.includes("read_token");

/** @param {string} token */
function store(token) {
  if (stored() !== false && !confirm(text("token_ends"))) return;
  action.run(async () => {
    await change("settings", "PUT", { read_token: token });
    made = token;
    return () => text(token ? "token_made" : "token_revoked");
  });
}

// The stick knows this form, and so does not count an outdated token as a guess at the password.
function make() {
  const bytes = [...crypto.getRandomValues(new Uint8Array(16))];
  store(`read_${bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("")}`);
}

// A page on plain HTTP has no `navigator.clipboard`.
function copy() {
  /** @type {HTMLTextAreaElement} */ (document.getElementById("read_token")).select();
  const copied = document.execCommand("copy");
  action.run(async () => {
    if (!copied) throw new Problem(() => text("token_not_copied"));
    return () => text("token_copied");
  });
}

/** When a restored backup has brought another. */
export function forget() {
  made = "";
  action.forget();
}

export function draw() {
  return tag("div.field.full", [
    tag("label", labels.name("read_token"), { for: made ? "read_token" : undefined }),
    made &&
      tag("div.row", [
        tag("textarea#read_token", [], { value: made, readonly: true, rows: 2 }),
        button(text("copy"), copy),
      ]),
    tag("p.row", [
      button(text("make_token"), make),
      stored() && button(text("revoke"), () => store("")),
    ]),
    action.draw("token-verdict"),
    tag("small", labels.advice("read_token")),
  ]);
}
