// MicroPython's raw REPL on a serial port: code goes in, and what it prints comes out.
import { Lost } from "./failure.js";
import { BAUD, unopened } from "./port.js";

const [RAW, INTERRUPT, END, PASTE] = ["\x01", "\x03", "\x04", "\x05A\x01"];
const MORE = "\x01";
const ANSWER_MS = 5000;
const WORK_MS = 130000; // by then the watchdog that onboard.py sets has restarted a board that hangs
const TRIES = 3;

/** @param {Uint8Array} bytes */
const asText = (bytes) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
/** @param {string} text a character for each byte */
export const asBytes = (text) => Uint8Array.from(text, (one) => one.charCodeAt(0));
/** @param {string} printed */
const lastLine = (printed) => new TextDecoder().decode(asBytes(printed)).trim().split("\n").at(-1);

export class Repl {
  #port;
  /** @type {ReadableStreamDefaultReader<Uint8Array> | undefined} */
  #reader;
  #listening;
  #heard = "";
  #ended = false;
  #wake = () => {};

  /** @param {SerialPort} port which is open */
  constructor(port) {
    this.#port = port;
    this.#listening = this.#listen();
  }

  /** Stops what the board runs. Gives nothing if no MicroPython answers. @param {SerialPort} port */
  static async open(port) {
    await port.open({ baudRate: BAUD }).catch(() => {
      throw unopened(port);
    });
    const repl = new Repl(port);
    // Opening the port resets some boards, and one that is starting misses the first try.
    for (let left = TRIES; left > 0 && !repl.#ended; left -= 1) {
      if (await repl.#enter().catch(() => false)) return repl;
    }
    const lost = repl.#ended;
    await repl.close();
    if (lost) throw new Lost("cable");
  }

  async #enter() {
    await this.#send(`\r${INTERRUPT}`);
    await this.#until(">>> ", 1000).catch(() => {}); // one that is raw already says nothing
    this.#heard = "";
    await this.#send(`\r${RAW}`);
    await this.#until("raw REPL; CTRL-B to exit\r\n", 1000);
    return (await this.run("print(1)", ANSWER_MS)) === "1";
  }

  /** After noise on the line the port has a new stream, and after a pulled cable it has none. */
  async #listen() {
    while (this.#port.readable && !this.#ended) {
      const reader = this.#port.readable.getReader();
      this.#reader = reader;
      try {
        for (let read = await reader.read(); !read.done; read = await reader.read()) {
          this.#heard += asText(read.value);
          this.#wake();
        }
        this.#ended = true;
      } catch {
      } finally {
        reader.releaseLock();
      }
    }
    this.#ended = true;
    this.#wake();
  }

  async close() {
    await this.#reader?.cancel().catch(() => {});
    await this.#listening;
    await this.#port.close().catch(() => {});
  }

  /** @param {string} text a character for each byte */
  async #send(text) {
    const writer = this.#port.writable?.getWriter();
    if (!writer) throw new Lost("cable");
    let timer;
    // A board that does not read holds up the write for ever.
    const late = new Promise((_, reject) => {
      timer = setTimeout(reject, ANSWER_MS);
    });
    try {
      await Promise.race([writer.write(asBytes(text)), late]);
    } catch {
      await writer.abort().catch(() => {});
      throw new Lost("cable");
    } finally {
      clearTimeout(timer);
      writer.releaseLock();
    }
  }

  /** @param {() => number} size of what to take, or 0 to wait for more @param {number} ms */
  async #take(size, ms) {
    const deadline = performance.now() + ms;
    while (!size()) {
      if (this.#ended || performance.now() > deadline) throw new Lost("cable");
      await new Promise((resolve) => {
        this.#wake = () => resolve(undefined);
        setTimeout(resolve, 100);
      });
    }
    const taken = this.#heard.slice(0, size());
    this.#heard = this.#heard.slice(taken.length);
    return taken;
  }

  /** @param {number} count */
  #next(count) {
    return this.#take(() => (this.#heard.length < count ? 0 : count), ANSWER_MS);
  }

  /** Gives what came before the mark. @param {string} mark */
  async #until(mark, ms = ANSWER_MS) {
    const size = () => (this.#heard.includes(mark) ? this.#heard.indexOf(mark) + mark.length : 0);
    return (await this.#take(size, ms)).slice(0, -mark.length);
  }

  /** Sends code no faster than the board asks for it, and lets it begin. @param {string} code */
  async start(code) {
    await this.#until(">");
    await this.#send(PASTE);
    await this.#until(`R${MORE}`);
    const [low, high] = asBytes(await this.#next(2));
    const bytes = asText(new TextEncoder().encode(code));
    const size = low + 256 * high;
    for (let at = 0; at < bytes.length; at += size) {
      // The board ends it early if it cannot compile the code.
      if (at && (await this.#next(1)) !== MORE) return this.#send(END);
      await this.#send(bytes.slice(at, at + size));
    }
    await this.#send(END);
    await this.#until(END);
  }

  /** Gives the last line that the code prints. @param {string} code */
  async run(code, ms = WORK_MS) {
    await this.start(code);
    const [printed, error] = [await this.#until(END, ms), await this.#until(END)];
    if (error) throw new Lost("board_error", lastLine(error));
    return lastLine(printed) ?? "";
  }
}
