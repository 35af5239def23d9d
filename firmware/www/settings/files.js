// What a chosen file is. That is checked here, where the owner's language is known.
import { Problem, words } from "../core/words.js";
import { TEXTS } from "./texts.js";

const { text } = words(TEXTS);
const BUNDLE = /^hanstick-bundle 1\n08 \d{6} \w{64}\nmanifest(\{.*?\})/;
// A stick writes these two keys in either order.
const OPENINGS = ['{"hanstick_backup":', '{"settings":{'];

/** @type {(key: keyof typeof TEXTS, ...values: unknown[]) => Problem} */
const problem = (key, ...values) => new Problem(() => text(key, ...values));

/** Notepad may have saved it as UTF-16, or in the Windows code page. @param {Uint8Array} bytes */
function encodingOf(bytes) {
  if (bytes[0] === 0xff || bytes[1] === 0) return "utf-16le";
  if (bytes[0] === 0xfe || bytes[0] === 0) return "utf-16be";
  const asUtf8 = new TextDecoder().decode(bytes);
  // UTF-8 with a stray byte still has some of its letters.
  return asUtf8.includes("\ufffd") && !/[\xa0-\ufffc]/.test(asUtf8) ? "windows-1252" : "utf-8";
}

/** @type {(file: Blob) => Promise<{ settings: Values }>} */
export async function readBackup(file) {
  const bytes = new Uint8Array(await file.slice(0, 1e5).arrayBuffer());
  const content = new TextDecoder(encodingOf(bytes)).decode(bytes);
  let backup;
  try {
    backup = JSON.parse(content);
  } catch {
    const bare = content.replace(/\s/g, "");
    const begun = bare && OPENINGS.some((one) => bare.startsWith(one) || one.startsWith(bare));
    throw problem(begun || bare.includes('"hanstick_backup"') ? "backup_damaged" : "not_backup");
  }
  if (backup?.hanstick_backup === undefined) throw problem("not_backup");
  const whole = backup.settings?.constructor === Object && !content.includes("\ufffd");
  if (!whole) throw problem("backup_damaged");
  return backup;
}

/** @type {(file: Blob, board?: string) => Promise<void>} */
export async function checkBundle(file, board) {
  const opening = await file.slice(0, 800).text();
  if (!opening.startsWith("hanstick-bundle ")) throw problem("not_bundle");
  const [head = "", manifest = ""] = opening.match(BUNDLE) ?? [];
  const [, meantFor] = manifest.match(/"board":"(.*?)"/) ?? [];
  const [, size] = manifest.match(/"size":(\d+)/) ?? [];
  if (!meantFor || head.length + Number(size) !== file.size) throw problem("bundle_damaged");
  if (board && meantFor !== board) throw problem("wrong_board", meantFor, board);
}
