// The serial port that the owner picks in the browser's own list.
import { Lost } from "./failure.js";

export const BAUD = 115200;

/** @param {number} ms */
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export async function choosePort() {
  try {
    return await navigator.serial.requestPort();
  } catch (failure) {
    const none = failure instanceof DOMException && failure.name === "NotFoundError";
    throw new Lost(none ? "no_port" : "no_serial");
  }
}

/** Older browsers do not tell. @param {SerialPort} port */
export const unplugged = (port) => port.connected === false;

/** Why the port would not open. @param {SerialPort} port */
export const unopened = (port) => new Lost(unplugged(port) ? "cable" : "busy");
