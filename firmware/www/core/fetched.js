// Something that a page needs and must wait for. The page says what it wants each time it is drawn,
// and this fetches it, knows its age, and gives up work that nobody wants any more.
import { frame, redraw } from "./view.js";

const RETRY_MS = 5000;
const STALE_MS = 7000;

class Unwanted extends Error {}

/** @template T */
export class Fetched {
  /** @type {T | undefined} */
  value;
  /** @type {unknown} why the latest try failed */
  failure;
  /** @type {{ share?: number } | undefined} the work under way */
  work;
  /** Whether `value` is of the edition that is wanted. */
  current = false;
  /** When the latest value came. */
  arrived = 0;
  #subject = "";
  #held = "";
  #tried = "";
  #ended = 0;
  #confirmed = 0;
  #frame = 0;

  /** @param {number} every ms after which it is fetched again in any case */
  constructor(every = Infinity) {
    this.every = every;
  }

  /** Whether a newer value has been due for too long. */
  get stale() {
    return this.value !== undefined && Date.now() - this.#confirmed > STALE_MS;
  }

  /**
   * @param {unknown} subject what it is about. With another, the old value is wrong, and goes at once
   * @param {unknown} edition with another, the old value stands until the new one has come
   * @param {(progress: Progress) => Promise<T>} load
   */
  want(subject, edition, load) {
    const [about, wanted] = [JSON.stringify([subject]), JSON.stringify([edition])];
    if (about !== this.#subject) {
      this.value = this.failure = this.work = undefined;
      this.#held = this.#tried = "";
      this.#subject = about;
    }
    this.#frame = frame();
    this.current = wanted === this.#held;
    const pause = this.failure ? Math.min(this.every, RETRY_MS) : this.every;
    const due = wanted !== this.#tried || Math.abs(Date.now() - this.#ended) >= pause;
    if (!due && !this.failure) this.#confirmed = Date.now();
    if (due && !this.work) this.#load(wanted, load);
    return this;
  }

  /** @param {string} edition @param {(progress: Progress) => Promise<T>} load */
  async #load(edition, load) {
    /** @type {{ share?: number }} */
    const work = {};
    this.work = work;
    /** @type {Progress} */
    const progress = (share) => {
      if (this.work !== work || this.#frame !== frame()) throw new Unwanted();
      work.share = share;
    };
    const [outcome] = await Promise.allSettled([(async () => load(progress))()]);
    if (this.work !== work) return;
    this.work = undefined;
    if (outcome.status === "fulfilled") {
      [this.value, this.failure, this.#held] = [outcome.value, undefined, edition];
      this.arrived = this.#confirmed = Date.now();
    } else if (outcome.reason instanceof Unwanted) return;
    else this.failure = outcome.reason;
    [this.#tried, this.#ended] = [edition, Date.now()];
    redraw();
  }
}
