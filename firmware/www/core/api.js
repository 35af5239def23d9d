// The line to the stick. It has few connections, and each takes memory from its radio, so it is
// asked for one thing at a time. No request may be long, since live power waits behind it.
import { TEXTS } from "./texts.js";
import { Problem, words } from "./words.js";

const { name, text } = words(TEXTS);
const SCRIPT_MS = 30000;

/** @type {Promise<unknown>} */
let queue = Promise.resolve();
let unansweredSince = Infinity;

/** For how many ms the stick has been asked without a sign of life. */
export const silence = () => Math.max(0, Date.now() - unansweredSince);

/** The stick said no. Without a whole answer, `status` is 0. */
export class Refusal extends Problem {
  /** @param {number} status @param {{ error?: string, field?: string }} [reply] */
  constructor(status, reply = {}) {
    super(() => (`http_${status}` in TEXTS ? name(`http_${status}`) : text("refused")));
    this.status = status;
    this.field = reply.field;
    this.reason = reply.error ?? "";
  }
}

/** @type {<T>(action: () => Promise<T>) => Promise<T>} */
function inTurn(action) {
  const call = queue.then(() => {
    unansweredSince = Math.min(unansweredSince, Date.now());
    return action();
  });
  queue = call.catch(() => {});
  return call;
}

/** Fetches a folder's script in its turn. @type {<T>(load: () => Promise<T>) => Promise<T>} */
export const script = (load) =>
  inTurn(async () => {
    /** @type {Promise<never>} */
    const late = new Promise((_, reject) => setTimeout(reject, SCRIPT_MS));
    const module = await Promise.race([load(), late]).catch(() => Promise.reject(new Refusal(0)));
    unansweredSince = Infinity;
    return module;
  });

/** @type {(body: string) => Values | undefined} */
function parse(body) {
  try {
    const reply = JSON.parse(body, (_, value) => value ?? undefined);
    return typeof reply === "object" ? reply : undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} route
 * @param {string} [method]
 * @param {object} [body] a file, or what is sent as JSON
 * @param {Progress} [progress] of an upload
 * @returns {Promise<Values>}
 */
export function api(route, method = "GET", body, progress) {
  const patience = method !== "GET" ? 60000 : /^(live|login)/.test(route) ? 6000 : 30000;
  /** @type {(resolve: (reply: Values) => void, reject: (why: Refusal) => void) => void} */
  const send = (resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(method, `api/${route}`);
    request.timeout = progress ? 300000 : patience;
    request.onprogress = () => {
      unansweredSince = Date.now();
    };
    request.upload.onprogress = progress ? ({ loaded, total }) => progress(loaded / total) : null;
    request.onloadend = () => {
      const reply = parse(request.responseText);
      if (request.status) unansweredSince = Infinity;
      if (request.status === 200 && reply) resolve(reply);
      else reject(new Refusal(request.status === 200 ? 0 : request.status, reply));
    };
    request.send(body instanceof Blob ? body : JSON.stringify(body));
  };
  return inTurn(() => new Promise(send));
}
