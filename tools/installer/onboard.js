// A board that runs MicroPython, reached through the functions of onboard.py.
import { Lost } from "./failure.js";
import { checksum } from "./image.js";
import { asBytes, Repl } from "./repl.js";

const PIECE = 1024; // of a file's base64 in each call; a stopped app may leave little memory

export class Onboard {
  #repl;
  /** @type {Promise<unknown>} */
  #latest = Promise.resolve();

  /** @param {Repl} repl */
  constructor(repl) {
    this.#repl = repl;
  }

  /** Gives nothing if no MicroPython answers. @param {SerialPort} port */
  static async open(port) {
    const repl = await Repl.open(port);
    if (!repl) return;
    try {
      const system = await repl.run("import os; print(os.uname().sysname)");
      // CircuitPython answers too, with the chip's name in capitals.
      if (system !== "esp32")
        throw new Lost(/ESP32/.test(system) ? "needs_boot" : "unknown_chip", system);
      for (const part of RELEASE.onboard) await repl.run(part);
      return new Onboard(repl);
    } catch (failure) {
      await repl.close();
      throw failure;
    }
  }

  /**
   * Calls take their turn. The arguments travel as JSON in a literal, and so never become code.
   * @template [Answer=unknown]
   * @param {string} name
   * @param {unknown[]} values
   * @returns {Promise<Answer>}
   */
  call(name, ...values) {
    const packed = Array.from(new TextEncoder().encode(JSON.stringify(values)), escaped).join("");
    const code = `watchdog.feed(); print(json.dumps(${name}(*json.loads(b'${packed}'))))`;
    const answer = this.#latest.then(async () => JSON.parse(await this.#repl.run(code)));
    this.#latest = answer;
    return answer;
  }

  /**
   * Writes hanstick beside what the board has, and gives the slot that it went into.
   * @param {Board} board
   * @param {Progress} progress
   */
  async install(board, progress) {
    await this.call("keep_foreign_program");
    /** @type {string} */
    const slot = await this.call("empty_spare_slot");
    const files = board.slots[slot].map(([path, at]) => [`/${path}`, RELEASE.contents[at]]);
    const total = files.reduce((sum, [, content]) => sum + content.length, 0);
    let written = 0;
    for (const [path, content] of files) {
      for (let at = 0; at < (content.length || 1); at += PIECE) {
        await this.call("write", path, at === 0, content.slice(at, at + PIECE));
      }
      const sha256 = checksum(asBytes(atob(content)));
      if (!(await this.call("commit", path, sha256))) throw new Lost("not_written", path);
      written += content.length;
      progress(written / total);
    }
    return slot;
  }

  /** Restarts the board, if it is still there, and frees the port. */
  async leave() {
    await this.#latest.catch(() => {});
    await this.#repl.start("machine.reset()").catch(() => {});
    await this.#repl.close();
  }
}

/** A byte as it stands in Python's bytes literal. @param {number} byte */
function escaped(byte) {
  const character = String.fromCharCode(byte);
  return /[ -&(-[\]-~]/.test(character) ? character : `\\x${byte.toString(16).padStart(2, "0")}`;
}
