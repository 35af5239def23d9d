// Whether a file is a MicroPython image for a board. `hanstick flash` makes the same checks, in
// hanstick/images.py.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { Failure } from "./failure.js";

const MAGIC = 0xe9;
// Where they begin in the flash.
const PARTITIONS = 0x8000;
const PROGRAM = 0x10000;
const FILE_SYSTEM = 0x200000;

/** @type {(data: Uint8Array) => string} */
export const checksum = (data) => bytesToHex(sha256(data));

/**
 * It has a header, segments that give their own size, padding, and the SHA-256 of all that.
 * @param {Uint8Array} program
 */
function whole(program) {
  const numbers = new DataView(program.buffer, program.byteOffset, program.length);
  let end = 24;
  for (let left = program[1]; left > 0 && end + 8 <= program.length; left -= 1) {
    end += 8 + numbers.getUint32(end + 4, true);
  }
  end += 16 - (end % 16);
  return checksum(program.subarray(0, end)) === bytesToHex(program.subarray(end, end + 32));
}

/** It begins where the last program's partition ends. @param {Uint8Array} table */
function fileSystem(table) {
  const numbers = new DataView(table.buffer, table.byteOffset);
  let end = 0;
  for (let at = 0; numbers.getUint16(at) === 0xaa50 && at < 0xc00; at += 32) {
    const isProgram = table[at + 2] === 0;
    if (isProgram) end = numbers.getUint32(at + 4, true) + numbers.getUint32(at + 8, true);
  }
  return end;
}

/** Gives the file's bytes, or refuses it. @param {File} file @param {Board} board */
export async function readImage(file, board) {
  const chip = RELEASE.chips[board.chip];
  const data = new Uint8Array(await file.slice(0, FILE_SYSTEM + 1).arrayBuffer());
  if (data[0] !== MAGIC || data[12] + 256 * data[13] !== chip.image_id) {
    throw new Failure("no_image", file.name, chipName(board.chip));
  }
  if (!whole(data.subarray(PROGRAM - chip.image_offset))) {
    throw new Failure("damaged_image", file.name);
  }
  const version = /MicroPython v(\d+)\.(\d+)/.exec(new TextDecoder("latin1").decode(data));
  if (!version) throw new Failure("foreign_image", file.name);
  const fits = chip.image_offset + data.length <= FILE_SYSTEM;
  if (!fits || fileSystem(data.subarray(PARTITIONS - chip.image_offset)) !== FILE_SYSTEM) {
    throw new Failure("other_layout", file.name);
  }
  const [major, minor] = board.needs.micropython;
  if ((Number(version[1]) - major || Number(version[2]) - minor) < 0) {
    throw new Failure("old_image", file.name, `${major}.${minor}`);
  }
  return data;
}

/** As "ESP32-C3" for "esp32c3". @param {string} chip */
export const chipName = (chip) => chip.toUpperCase().replace(/(?<=ESP32)(?=.)/, "-");
