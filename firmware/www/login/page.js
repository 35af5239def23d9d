// Asks for the password.
import { Refusal } from "../core/api.js";
import { Action, button } from "../core/parts.js";
import { logIn, session } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { focus, tag } from "../core/view.js";
import { Problem, words } from "../core/words.js";
import { TEXTS } from "./texts.js";

const { text, hint } = words({ ...SHARED, ...TEXTS });
const attempt = new Action();
let typed = "";
let revealed = false;

/** @param {string} password */
export function submit(password) {
  attempt.run(async () => {
    await logIn(password).catch((failure) => {
      const wrong = failure instanceof Refusal && failure.status === 401;
      throw wrong ? new Problem(() => text("not_the_password")) : failure;
    });
    [typed, revealed] = ["", false];
  });
}

export const open = () => focus("login");

export function draw() {
  const input = tag("input#login", [], {
    type: revealed ? "text" : "password",
    value: typed,
    autocomplete: "current-password",
    autocapitalize: "off",
    "aria-describedby": "login-hint",
    /** @param {Event & { target: HTMLInputElement }} event */
    oninput({ target }) {
      typed = target.value;
    },
  });
  const reveal = () => {
    revealed = !revealed;
  };
  const content = [
    tag("h1", text("log_in")),
    session.restarted && tag("p", text("log_in_again")),
    tag("div.field", [
      tag("label", text("login"), { for: "login" }),
      tag("div.row", [input, button(text("show"), reveal, { "aria-pressed": revealed })]),
      tag("small#login-hint", hint("login")),
    ]),
    tag("button.primary", text("log_in")),
    attempt.draw("login-verdict"),
  ];
  return tag("form.card.narrow", content, { onsubmit: () => submit(typed) });
}
