// The installation's state, and the steps that move it on. page.js draws it.
//
//   start → board → (replug →) wifi → done
//
// Only `erase` loses settings or history, and only the owner's tick sets it.
import { redraw } from "../../firmware/www/core/view.js";
import { Failure, Lost } from "./failure.js";
import { chipName, readImage } from "./image.js";
import { Onboard } from "./onboard.js";
import { choosePort, pause } from "./port.js";
import { detect, writeImage } from "./rom.js";

/** @import { TEXTS } from "./texts.js" */

const FIRST_START_MS = 5000; // MicroPython makes its file system, and native USB comes back
const FEED_MS = 5000; // the board's watchdog, while the owner thinks

export const state = {
  /** @type {"start" | "board" | "replug" | "wifi" | "done"} */
  step: "start",
  /** @type {{ doing: keyof typeof TEXTS, share?: number } | undefined} */
  work: undefined,
  /** @type {unknown} */
  failure: undefined,
  chip: "",
  /** @type {Identity | undefined} absent on a board without MicroPython */
  found: undefined,
  /** @type {Board | undefined} */
  board: undefined,
  /** Whether to write MicroPython. */
  replace: false,
  /** @type {{ name: string, data: Uint8Array } | undefined} */
  image: undefined,
  erase: false,
  /** @type {string[]} */
  networks: [],
  /** @type {(Access & { address?: string | null }) | undefined} */
  access: undefined,
};
/** @type {SerialPort} */
let port;
/** @type {Onboard | undefined} */
let onboard;
let slot = "";

/** Erasing takes MicroPython too. */
export const needsImage = () => state.replace || state.erase;
export const fitting = () => RELEASE.boards.filter((board) => board.chip === state.chip);

/** @param {keyof typeof TEXTS} what @returns {(share?: number) => void} for its progress */
function doing(what) {
  /** @param {number} [share] */
  const progress = (share) => {
    state.work = { doing: what, share };
    redraw();
  };
  progress();
  return progress;
}

async function leave() {
  const left = onboard;
  onboard = undefined;
  await left?.leave();
}

/** @param {unknown} failure */
async function fail(failure) {
  if (failure instanceof Lost || !(failure instanceof Failure)) {
    await leave();
    state.step = "start";
  }
  state.failure = failure;
  redraw();
}

/** One step runs at a time, and its failure is shown. @param {() => Promise<void>} step */
export async function take(step) {
  if (state.work) return;
  state.failure = undefined;
  doing("working");
  await step().catch(fail);
  state.work = undefined;
  redraw();
}

/** @param {string} name */
export function chooseBoard(name) {
  const board = fitting().find((one) => one.name === name);
  if (board?.image.name !== state.board?.image.name) state.image = undefined;
  state.board = board;
}

/** @param {File} file @param {Board} board */
export async function chooseImage(file, board) {
  state.image = undefined;
  state.image = { name: file.name, data: await readImage(file, board) };
}

/** Looks at the board, and changes nothing on it. */
export async function connect() {
  port = await choosePort();
  doing("looking");
  onboard = await Onboard.open(port);
  state.found = await onboard?.call("identify");
  state.chip = state.found?.chip ?? (await detect(port));
  if (!fitting().length) throw new Lost("unknown_chip", chipName(state.chip));
  chooseBoard(state.found?.installed.board?.name ?? state.board?.name ?? "");
  Object.assign(state, { step: "board", replace: !state.found, erase: false });
}

/** On an S2 or S3, the ROM is another USB device than MicroPython, and must be picked anew. */
async function enterRom() {
  await leave();
  await detect(port).catch(() => {
    throw new Lost("needs_boot");
  });
}

/** @param {Board} board */
export async function install(board) {
  if (needsImage() && state.image) {
    if (onboard) await enterRom();
    await writeImage(port, board, state.image.data, state.erase, doing("writing_image"));
    state.erase = false;
    doing("restarting");
    await pause(FIRST_START_MS);
    onboard = await Onboard.open(port).catch(() => undefined);
    if (!onboard) state.step = "replug";
  }
  if (onboard) await installFiles(onboard, board);
}

/** After the owner has restarted the board by hand. It may have another port now. @param {Board} board */
export async function resume(board) {
  port = await choosePort().catch(() => {
    throw new Failure("no_port");
  });
  doing("looking");
  onboard = await Onboard.open(port);
  if (!onboard) throw new Failure("not_started");
  await installFiles(onboard, board);
}

/** @param {Onboard} stick @param {Board} board */
async function installFiles(stick, board) {
  /** @type {Identity} */
  const found = await stick.call("identify");
  /** @type {"" | "other_chip" | "old_micropython" | "no_psram"} */
  const obstacle = await stick.call("obstacle", board.needs);
  if (obstacle === "other_chip") throw new Lost(obstacle);
  if (obstacle === "no_psram" && RELEASE.chips[board.chip].needs_psram) throw new Lost("too_small");
  Object.assign(state, { step: "board", found, replace: Boolean(obstacle) });
  if (obstacle) {
    state.image = undefined;
    throw new Failure(obstacle, found.micropython.join("."));
  }
  if (!found.mounted) throw new Failure("unreadable");
  const progress = doing("writing_files");
  await stick.call("unload");
  slot = await stick.install(board, progress);
  state.access = await stick.call("configure", slot, {});
  if (state.access?.ssid) return finish();
  state.step = "wifi";
  await scan(board);
}

/** @param {Board} board */
export async function scan(board) {
  doing("scanning");
  state.networks = (await onboard?.call("networks", board.txpower)) ?? [];
}

/** The network is stored only if the stick gets on it. @param {Board} board @param {string} ssid @param {string} password */
export async function join(board, ssid, password) {
  doing("joining");
  if (!(await onboard?.call("join", board.txpower, state.access?.hostname, ssid, password))) {
    throw new Failure("not_joined", ssid);
  }
  const network = { wifi_ssid: ssid, wifi_password: password };
  state.access = await onboard?.call("configure", slot, network);
  await finish();
}

export async function finish() {
  if (state.access?.ssid) state.access.address = await onboard?.call("address");
  await leave();
  state.step = "done";
}

setInterval(() => state.work || onboard?.call("watchdog.feed").catch(fail), FEED_MS);
