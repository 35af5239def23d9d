// What can go wrong, in words that name the cause and the next step.
import { tag } from "../../firmware/www/core/view.js";
import { Problem, words } from "../../firmware/www/core/words.js";
import { FAILURES } from "./failures.js";

const { text, hint } = words(FAILURES);

export class Failure extends Problem {
  /** @param {keyof typeof FAILURES} cause @param {unknown[]} values for its text */
  constructor(cause, ...values) {
    super(() => [tag("b", text(cause, ...values)), tag("p", hint(cause))]);
    this.message = cause;
  }
}

/** A failure after which the board must be connected anew. */
export class Lost extends Failure {}
