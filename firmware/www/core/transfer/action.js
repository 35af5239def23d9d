// A button's work that moves many hours. It runs alone, and shows how far it has come.
import { Action, progressBar } from "../parts.js";

export class Transfer extends Action {
  /** @type {number | undefined} */
  #share;

  /** @type {Progress} */
  advance = (done) => {
    this.#share = done;
  };

  /** @param {() => Promise<unknown>} work */
  start(work) {
    this.#share = undefined;
    if (!this.busy) this.run(work);
  }

  bar() {
    return this.busy && progressBar(this.#share);
  }
}
