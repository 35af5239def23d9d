// The loader in the chip's ROM, which writes MicroPython. Only erasing touches the file system.
import { md5 } from "@noble/hashes/legacy.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { ESPLoader, ESPRESSIF_VID, Transport } from "esptool-js";
import { Failure, Lost } from "./failure.js";
import { BAUD, pause, unopened, unplugged } from "./port.js";

/** @type {Record<string, number>} RTC_CNTL_WDTCONFIG0_REG, on the chips that have native USB */
const WATCHDOGS = { esp32s2: 0x3f408094, esp32s3: 0x60008098, esp32c3: 0x60008090 };
const WATCHDOG_KEY = 0x50d83aa1;
const RESET_ALL = 0xd0000102;
const SILENT = { clean() {}, write() {}, writeLine() {} };

/** @param {ESPLoader} loader */
const chipOf = (loader) => loader.chip.CHIP_NAME.toLowerCase().replace("-", "");

/**
 * The port is open only while the work lasts.
 * @template Result
 * @param {SerialPort} port
 * @param {(loader: ESPLoader) => Promise<Result>} work
 */
async function withLoader(port, work) {
  const transport = new Transport(port);
  const loader = new ESPLoader({ transport, baudrate: BAUD, terminal: SILENT });
  try {
    return await work(loader);
  } catch (failure) {
    if (failure instanceof Failure) throw failure;
    if (!transport.baudrate) throw unopened(port);
    if (unplugged(port) || !port.readable) throw new Lost("cable");
    throw loader.chip ? new Lost("not_written", failure) : new Lost("silent");
  } finally {
    await Promise.race([transport.disconnect().catch(() => {}), pause(2000)]);
  }
}

/** Which chip it is. Its program is stopped, and nothing is changed. @param {SerialPort} port */
export const detect = (port) =>
  withLoader(port, async (loader) => {
    await loader.detectChip();
    return chipOf(loader);
  });

/**
 * A reset through native USB does not read BOOT again, and would leave the chip in its loader. The
 * chip's own watchdog does read it.
 * @param {ESPLoader} loader
 */
async function restart(loader) {
  const config = WATCHDOGS[chipOf(loader)];
  if (!config || loader.transport.getVid() !== ESPRESSIF_VID) {
    return loader.after("custom_reset", false, "D0|R1|W100|R0");
  }
  const [timeout, lock] = [config + 0x04, config + 0x18];
  await loader.writeReg(lock, WATCHDOG_KEY);
  await loader.writeReg(timeout, 2000);
  await loader.writeReg(config, RESET_ALL);
  await loader.writeReg(lock, 0);
}

/**
 * @param {SerialPort} port
 * @param {Board} board
 * @param {Uint8Array} data
 * @param {boolean} eraseAll
 * @param {Progress} progress
 */
export const writeImage = (port, board, data, eraseAll, progress) =>
  withLoader(port, async (loader) => {
    await loader.main();
    if (chipOf(loader) !== board.chip) throw new Lost("other_chip");
    const chip = RELEASE.chips[board.chip];
    const features = chip.needs_psram && (await loader.chip.getChipFeatures(loader));
    if (features && !/Embedded PSRAM \d/.test(String(features))) throw new Lost("too_small");
    await loader.writeFlash({
      fileArray: [{ data, address: chip.image_offset }],
      flashMode: "keep",
      flashFreq: "keep",
      flashSize: "keep",
      eraseAll,
      compress: true,
      reportProgress: (_, written, total) => progress(written / total),
      calculateMD5Hash: (written) => bytesToHex(md5(written)),
    });
    await restart(loader).catch(() => {}); // native USB may vanish before it has answered
  });
