// What a chosen file is. That is checked here, where the owner's language is known.
import { isHour } from "../core/transfer/hours.js";
import { textOf } from "../core/transfer/text.js";
import { Problem, words } from "../core/words.js";
import { TEXTS } from "./texts.js";

/**
 * @import { Hour } from "../core/transfer/hours.js"
 * @typedef {{ hanstick_backup: number, settings: Values, device_id?: string, history?: Hour[] }} Backup
 */

const { text } = words(TEXTS);
const BUNDLE = /^hanstick-bundle 1\n08 \d{6} \w{64}\nmanifest(\{.*?\})/;
// A stick writes these two keys in either order.
const OPENINGS = ['{"hanstick_backup":', '{"settings":{'];
const LARGEST_BACKUP = 5e6;

/** @type {(key: keyof typeof TEXTS, ...values: unknown[]) => Problem} */
const problem = (key, ...values) => new Problem(() => text(key, ...values));

/** @type {(file: Blob) => Promise<Backup>} */
export async function readBackup(file) {
  const content = await textOf(file.slice(0, LARGEST_BACKUP));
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
  const { history = [] } = backup;
  if (!whole || !Array.isArray(history) || !history.every(isHour)) throw problem("backup_damaged");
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
