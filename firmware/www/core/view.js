// A page is a function from its state to a tree of tags, and is drawn anew whenever that may have
// changed. Only what differs is touched, so focus, selection and scrolling stay. Nothing else
// writes to the document, and nothing reads its state back from it.

const SVG = "http://www.w3.org/2000/svg";

/** @type {WeakMap<Element, { node: ChildNode, tree: Tree | string }[]>} */
const drawn = new WeakMap();
/** @type {Words | undefined} */
let root;
let due = false;
let wantsFocus = "";
let frames = 0;

/** How many times the page has been drawn. */
export const frame = () => frames;

/** @type {(content: Content) => (Tree | string)[]} */
const flat = (content) =>
  Array.isArray(content)
    ? content.flatMap(flat)
    : [content && typeof content === "object" ? content : String(content || "")];

/**
 * Strings become text, never markup. Children are told apart by their place and id, so a list that
 * changes its length should come last or have a tag of its own.
 * @param {string} kind a name with any id and classes, as "p#verdict.error"
 * @param {Content} [content]
 * @param {Properties} [properties] attributes, and handlers such as `onclick`
 * @returns {Tree}
 */
export function tag(kind, content = [], properties = {}) {
  const [head, ...classes] = kind.split(".");
  const [name, id] = head.split("#");
  const named = { id, class: classes.join(" ") || undefined, ...properties };
  return { name, properties: named, children: flat(content) };
}

/** @type {(node: HTMLElement, name: string, value: unknown) => void} */
function set(node, name, value) {
  if (name.startsWith("on")) {
    /** @param {Event} event */
    const handle = (event) => {
      if (event.type === "submit") event.preventDefault();
      redraw();
      if (typeof value === "function") value(event);
    };
    Object.assign(node, { [name]: value ? handle : null });
  } else if (name === "style") node.style.cssText = String(value ?? "");
  else if (value === undefined || (value === false && !name.startsWith("aria-"))) {
    node.removeAttribute(name);
  } else node.setAttribute(name, String(value));
}

/** @type {(node: HTMLElement, tree: Tree, old?: Properties) => void} */
function update(node, { name, properties, children }, old = {}) {
  // What a control holds is no attribute, and a list must have its options first.
  const held = /input|select|textarea/.test(name) ? ["value", "checked"] : [];
  for (const key of Object.keys({ ...old, ...properties })) {
    if (properties[key] !== old[key] && !held.includes(key)) set(node, key, properties[key]);
  }
  patch(node, children);
  for (const key of held.filter((one) => one in properties)) {
    if (Reflect.get(node, key) !== properties[key]) Reflect.set(node, key, properties[key]);
  }
}

/** @type {(tree: Tree | string) => string} */
const identity = (tree) => (typeof tree === "string" ? "" : `${tree.name}#${tree.properties.id}`);

/** @type {(parent: Element, tree: Tree | string) => ChildNode} */
function create(parent, tree) {
  if (typeof tree === "string") return new Text();
  const drawing = tree.name === "svg" || parent.namespaceURI === SVG;
  return drawing ? document.createElementNS(SVG, tree.name) : document.createElement(tree.name);
}

/** @type {(parent: Element, trees: (Tree | string)[]) => void} */
function patch(parent, trees) {
  const before = drawn.get(parent) ?? [];
  const after = trees.map((tree, at) => {
    const old = before.at(at);
    const kept = old && identity(old.tree) === identity(tree) ? old : undefined;
    const node = kept?.node ?? create(parent, tree);
    if (typeof tree !== "string") {
      const properties = /** @type {Tree | undefined} */ (kept?.tree)?.properties;
      update(/** @type {HTMLElement} */ (node), tree, properties);
    } else if (tree !== kept?.tree) node.textContent = tree;
    if (!old) parent.append(node);
    else if (!kept) old.node.replaceWith(node);
    return { node, tree };
  });
  for (const { node } of before.slice(trees.length)) node.remove();
  drawn.set(parent, after);
}

function draw() {
  due = false;
  if (!root || document.hidden) return;
  frames += 1;
  patch(document.body, flat(root()));
  const node = wantsFocus && document.getElementById(wantsFocus);
  if (!node) return;
  wantsFocus = "";
  node.closest("details")?.setAttribute("open", "");
  node.focus({ preventScroll: true });
  node.scrollIntoView({ block: "center" });
}

/** Draws the page when the running code is done. A handler of an event need not call it. */
export function redraw() {
  if (!due) queueMicrotask(draw);
  due = true;
}

/** Moves the focus to the element with this id, once it has been drawn. @param {string} id */
export function focus(id) {
  wantsFocus = id;
  redraw();
}

/** @param {Words} page is also drawn twice a second, since its numbers age */
export function show(page) {
  root = page;
  setInterval(redraw, 500);
  document.onvisibilitychange = redraw;
  redraw();
}
