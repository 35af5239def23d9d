// Draws one field of a form: its control, its hint, its error, and how its entry was understood.
import { button, fileButton } from "../parts.js";
import { TEXTS as SHARED } from "../texts.js";
import { focus, redraw, tag } from "../view.js";
import { Problem, words } from "../words.js";
import { Question } from "./form.js";
import { TEXTS } from "./texts.js";

/**
 * @import { Entry, Form } from "./form.js"
 * @typedef {Event & { target: HTMLInputElement }} Input
 * @typedef {object} Extras
 * @property {Content} [note] what the page has to say of it
 * @property {string} [placeholder]
 * @property {boolean} [removable] whether a secret is stored
 */

const { text } = words({ ...SHARED, ...TEXTS });

/** @type {(label: Content, checked: boolean, take: (checked: boolean) => void, more?: Properties) => Tree} */
function checkbox(label, checked, take, more) {
  /** @param {Input} event */
  const oninput = ({ target }) => take(target.checked);
  return tag("label", [tag("input", [], { ...more, type: "checkbox", checked, oninput }), label]);
}

/** @type {(form: Form, name: string, common: Properties) => Content} */
function boxes(form, name, common) {
  const { label, choices } = form.fields[name];
  const ticked = /** @type {number[]} */ (form.entry(name));
  const all = (choices?.(form) ?? []).map(([value, title]) => ({ value: Number(value), title }));
  const box = (/** @type {(typeof all)[0]} */ { value, title }) =>
    checkbox(title, ticked.includes(value), (checked) => {
      const wanted = (/** @type {number} */ one) =>
        one === value ? checked : ticked.includes(one);
      form.type(name, all.map((one) => one.value).filter(wanted));
    });
  return tag("fieldset", [tag("legend", label()), all.map(box)], { ...common, tabindex: -1 });
}

/** @type {(form: Form, name: string, typing: Properties) => Content} */
function list(form, name, typing) {
  const choices = form.fields[name].choices?.(form) ?? [];
  const entry = String(form.entry(name));
  // A script may have stored what the list does not have.
  const all = choices.some(([value]) => value === entry) ? choices : [...choices, [entry, entry]];
  const options = all.map(([value, label]) => tag("option", label, { value }));
  return tag("select", options, typing);
}

/** An empty field keeps a stored secret. @type {(form: Form, name: string, typing: Properties) => Content} */
function secret(form, name, typing) {
  const shown = form.revealed.has(name);
  const toggle = () => (shown ? form.revealed.delete(name) : form.revealed.add(name));
  return [
    tag("input", [], {
      ...typing,
      type: shown ? "text" : "password",
      autocomplete: "new-password",
    }),
    button(text("show"), toggle, { "aria-pressed": shown }),
  ];
}

/** @type {(form: Form, name: string, common: Properties, extras: Extras) => Content} */
function control(form, name, common, { placeholder, removable }) {
  const { control: kind, label } = form.fields[name];
  const entry = form.entry(name);
  /** @param {Entry} typed */
  const type = (typed) => form.type(name, typed);
  if (kind === "flag") return checkbox(label(), entry === true, type, common);
  if (kind === "boxes") return boxes(form, name, common);
  const typing = {
    ...common,
    value: entry ?? "",
    placeholder: removable ? "••••••••" : placeholder,
    autocapitalize: "off",
    autocomplete: "off",
    spellcheck: "false",
    oninput: (/** @type {Input} */ { target }) => type(target.value),
  };
  /** @param {File} file */
  const typeFile = (file) => file.slice(0, 1e5).text().then(type).then(redraw);
  const inputs = {
    text: () => tag("input", [], typing),
    date: () => tag("input", [], { ...typing, type: "date" }),
    long: () => [tag("textarea", [], typing), fileButton(text("choose_file"), typeFile)],
    choice: () => list(form, name, typing),
    secret: () => secret(form, name, typing),
  };
  return [
    tag("label", label(), { for: common.id }),
    tag("div.row", inputs[kind]()),
    removable && checkbox(text("remove"), entry === null, (checked) => type(checked ? null : "")),
  ];
}

/** How what is typed is understood, or the question that it raises. @type {(form: Form, name: string) => Content} */
function echo(form, name) {
  if (!form.edited().includes(name)) return "";
  try {
    const { understood } = form.read(name);
    return understood && tag("p.understood", text("understood", understood));
  } catch (failure) {
    if (!(failure instanceof Problem)) throw failure;
    if (!(failure instanceof Question)) return ""; // it may be half typed
    const answers = failure.answers.map(([entry, label]) =>
      button(label, () => {
        form.type(name, entry);
        focus(form.prefix + name);
      }),
    );
    return tag("p.row.question", [failure.explain(), answers]);
  }
}

/** @type {(form: Form, name: string, extras?: Extras) => Tree} */
export function field(form, name, extras = {}) {
  const { control: kind, hint } = form.fields[name];
  const id = form.prefix + name;
  const problem = form.problems[name];
  const common = { id, "aria-describedby": `${id}-notes`, "aria-invalid": problem && true };
  const notes = [
    tag("p.error", !(problem instanceof Question) && problem?.explain(), { role: "alert" }),
    tag("div", [echo(form, name), extras.note], { role: "status" }),
    tag("small", hint?.()),
  ];
  return tag(/flag|boxes|long/.test(kind) ? "div.field.full" : "div.field", [
    control(form, name, common, extras),
    tag("div", notes, { id: `${id}-notes` }),
  ]);
}
