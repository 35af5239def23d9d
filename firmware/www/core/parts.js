// What pages are put together from.
import { Refusal } from "./api.js";
import { feeds, unreachable } from "./stick.js";
import { TEXTS } from "./texts.js";
import { redraw, tag } from "./view.js";
import { ago, Problem, words } from "./words.js";

/** @import { Fetched } from "./fetched.js" */
/** @typedef {<T>(source: Fetched<T>) => T | undefined} Use gives the value, and lets the card tell of it */

const { text } = words(TEXTS);
const logged = new Set();

/** The words for anything that was thrown. @type {(failure: unknown) => Content} */
export function explain(failure) {
  if (failure instanceof Problem) return failure.explain();
  if (!logged.has(String(failure))) console.error(failure);
  logged.add(String(failure));
  return text("page_error", failure);
}

/** @type {(content: Content) => Content} */
export const warning = (content) => content && tag("p.error", content);

/** @type {(title: Content, ...cells: Content[]) => Tree} */
export const row = (title, ...cells) =>
  tag("tr", [tag("th", title), ...cells.map((cell) => tag("td", cell))]);

/**
 * Without `onclick` it is disabled, but keeps the focus.
 * @type {(label: Content, onclick: (() => unknown) | false, properties?: Properties) => Tree}
 */
export const button = (label, onclick, properties) =>
  tag("button", label, { type: "button", onclick, "aria-disabled": !onclick, ...properties });

/** @type {(label: string, take: (file: File) => unknown, id?: string) => Tree} */
export function fileButton(label, take, id) {
  /** @param {Event & { target: HTMLInputElement }} event */
  const onchange = ({ target }) => {
    if (target.files?.[0]) take(target.files[0]);
    target.value = "";
  };
  return tag("label.button", [label, tag("input.unseen", [], { id, type: "file", onchange })]);
}

/** @type {(share?: number) => Tree} */
export const progressBar = (share) =>
  tag("progress", [], { value: share, "aria-label": text("working") });

/** The stick's silence is told once, above the page. @param {unknown} failure */
const toldElsewhere = (failure) =>
  failure instanceof Refusal && (failure.status === 401 || (!failure.status && unreachable()));

/** Why a source has failed, if that is news. @type {(source?: Fetched<unknown>) => Content} */
export function trouble(source) {
  if (!source?.failure || toldElsewhere(source.failure)) return "";
  const silent = source.failure instanceof Refusal && !source.failure.status;
  // A single lost request is tried again, long before its value is stale.
  return silent && source.value && !source.stale ? "" : warning(explain(source.failure));
}

/**
 * A card shows its own errors and its own long work, and is dimmed when what it `use`s is old.
 * @param {string} kind its id and classes, as "#totals.wide"
 * @param {(use: Use) => Content} draw
 */
export function card(kind, draw) {
  /** @type {Fetched<unknown>[]} */
  const sources = [];
  let content;
  try {
    content = draw((source) => {
      sources.push(source);
      return source.value;
    });
  } catch (failure) {
    content = warning(explain(failure));
  }
  const old = (sources.length ? [...sources, feeds.live] : []).find((source) => source.stale);
  const work = sources.find((one) => one.work && (one.value === undefined || one.stale))?.work;
  const notes = [
    sources.map(trouble).find(Boolean),
    old &&
      sources.some((one) => one.value) &&
      tag("small", text("fetched", ago(Date.now() - old.arrived))),
    work && (!old || work.share !== undefined) && progressBar(work.share),
  ];
  const classes = old ? ".card.stale" : ".card";
  return tag(`div${kind}${classes}`, [tag("div.content", content), tag("div.notes", notes)]);
}

/** Something that the owner sets off, and how it went. That is drawn next to its button. */
export class Action {
  /** @type {Words | undefined} */
  #outcome;
  #failed = false;
  #waiting = 0;

  get busy() {
    return this.#waiting > 0;
  }

  /** @param {() => Promise<unknown>} work may give the `Words` for how it went */
  async run(work) {
    this.#waiting += 1;
    redraw();
    try {
      const outcome = await work();
      [this.#outcome, this.#failed] = [
        typeof outcome === "function" ? () => outcome() : undefined,
        false,
      ];
    } catch (failure) {
      [this.#outcome, this.#failed] = [() => explain(failure), true];
    }
    this.#waiting -= 1;
    redraw();
  }

  forget() {
    [this.#outcome, this.#failed] = [undefined, false];
  }

  /** @param {string} id @param {Content} [otherwise] while there is no outcome */
  draw(id, otherwise) {
    const content = this.busy ? text("working") : (this.#outcome?.() ?? otherwise);
    const kind = this.#failed && !this.busy ? "div.outcome.error" : "div.outcome";
    return tag(kind, content, { id, role: "status", tabindex: -1 });
  }
}
