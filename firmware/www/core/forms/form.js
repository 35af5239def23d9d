// A form has three layers: what is stored, what is pending, and what is typed. A field shows the
// topmost that it has. Replies change only the lower two, so they never wipe what is being typed.
import { Refusal } from "../api.js";
import { focus } from "../view.js";
import { Problem, words } from "../words.js";
import { TEXTS } from "./texts.js";

/**
 * @typedef {string | boolean | number[] | null} Entry what a control holds. Null removes a secret
 * @typedef {{ value: unknown, understood?: string | false }} Reading
 * @typedef {object} Field
 * @property {"text" | "date" | "long" | "secret" | "flag" | "choice" | "boxes"} control
 * @property {() => string} label
 * @property {() => string} [hint]
 * @property {(form: Form) => string[][]} [choices] each is an entry and its label
 * @property {(entry: string, form: Form) => Reading} [read] throws a Problem. Without it, the entry is the value
 * @property {(value: unknown) => Entry} [write] without it, the value is the entry
 * @property {(entry: Entry, form: Form) => Values | undefined} [follow] values that an entry puts into other fields
 * @property {Words} [refused] why the stick would refuse what `read` has let through
 */

const { text } = words(TEXTS);

/** An entry that could mean more than one thing. */
export class Question extends Problem {
  /** @param {string[][]} answers each is an entry that can mean only one, and its label */
  constructor(answers) {
    super(() => text("which"));
    this.answers = answers;
  }
}

/** @type {(a: unknown, b: unknown) => boolean} */
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

export class Form {
  /** @type {Record<string, Entry>} */
  typed = {};
  /** @type {Partial<Record<string, Problem>>} */
  problems = {};
  /** The secrets that are shown in the clear. */
  revealed = new Set();
  #saving = 0;

  /**
   * @param {string} prefix of its controls' ids
   * @param {Record<string, Field>} fields
   * @param {() => Values} stored
   * @param {() => Values} pending values that are on trial, or suggested
   */
  constructor(prefix, fields, stored, pending = () => ({})) {
    this.prefix = prefix;
    this.fields = fields;
    this.stored = stored;
    this.pending = pending;
  }

  /** @type {(name: string, value: unknown) => Entry} */
  #written(name, value) {
    const { write, control } = this.fields[name];
    if (write) return write(value);
    if (control === "flag") return Boolean(value);
    if (control === "boxes") return Array.isArray(value) ? value : [];
    return String(value ?? "");
  }

  /** @param {string} name */
  #untyped(name) {
    return this.#written(name, { ...this.stored(), ...this.pending() }[name]);
  }

  /** What the field shows. @param {string} name */
  entry(name) {
    return name in this.typed ? this.typed[name] : this.#untyped(name);
  }

  /** Those whose entry differs from what they would show otherwise. */
  edited() {
    return Object.keys(this.typed).filter((name) => !same(this.typed[name], this.#untyped(name)));
  }

  /** @type {(name: string, entry: Entry) => void} */
  type(name, entry) {
    this.fill(this.fields[name].follow?.(entry, this) ?? {});
    this.typed[name] = entry;
    delete this.problems[name];
    if (!this.#saving && same(entry, this.#untyped(name))) delete this.typed[name];
  }

  /** As if they had been typed. @param {Values} values */
  fill(values) {
    for (const name of Object.keys(values).filter((one) => one in this.fields)) {
      this.typed[name] = this.#written(name, values[name]);
      delete this.problems[name];
    }
  }

  discard() {
    [this.typed, this.problems] = [{}, {}];
  }

  /** Throws a Problem at an entry that cannot be read. @type {(name: string) => Reading} */
  read(name) {
    const entry = this.entry(name);
    if (same(entry, [])) throw new Problem(() => text("is_empty"));
    const { read } = this.fields[name];
    return read && typeof entry === "string" ? read(entry, this) : { value: entry ?? "" };
  }

  /** @type {(name: string, problem: Problem) => Problem} */
  #blame(name, problem) {
    this.problems[name] = problem;
    focus(this.prefix + name);
    return new Problem(() => text("not_saved"));
  }

  /** Throws at the first field that cannot be read. @type {(required: string[]) => Values} */
  #values(required) {
    this.problems = {};
    /** @type {Values} */
    const values = {};
    for (const name of Object.keys(this.fields)) {
      try {
        if (required.includes(name) && this.entry(name) === "")
          throw new Problem(() => text("is_empty"));
        if (name in this.typed) values[name] = this.read(name).value;
      } catch (failure) {
        throw failure instanceof Problem ? this.#blame(name, failure) : failure;
      }
    }
    return values;
  }

  /**
   * Sends the values that are typed now. Whatever is typed after this moment stays typed. If it
   * fails, all stays, and the field to blame says why.
   * @template T
   * @param {(values: Values) => Promise<T>} send
   * @param {string[]} required fields that may not be empty
   */
  async save(send, required = []) {
    const [taken, values] = [{ ...this.typed }, this.#values(required)];
    this.#saving += 1;
    try {
      const outcome = await send(values);
      for (const name in taken) if (this.typed[name] === taken[name]) delete this.typed[name];
      return outcome;
    } catch (failure) {
      const name = (failure instanceof Refusal && failure.field) || "";
      if (!Object.hasOwn(this.fields, name)) throw failure;
      const { refused = () => text("not_taken") } = this.fields[name];
      throw this.#blame(name, new Problem(this.entry(name) ? refused : () => text("is_empty")));
    } finally {
      this.#saving -= 1;
    }
  }
}
