// Numbers as people write them, with a decimal comma or a decimal point.
import { number, Problem, words } from "../words.js";
import { Question } from "./form.js";
import { TEXTS } from "./texts.js";

const { text } = words(TEXTS);
// 5,000 is five in Oslo and five thousand in London.
const AMBIGUOUS = /(^|[^\d.,])([1-9]\d{0,2})[.,](\d{3})(?![\d.,])/;

/** @type {(condition: unknown, key: keyof typeof TEXTS, ...values: unknown[]) => void} */
export function need(condition, key, ...values) {
  if (!condition) throw new Problem(() => text(key, ...values));
}

/** NaN for what is no number. @param {string} entry */
export const decimal = (entry) =>
  entry.trim().match(/^[-+]?(\d+[.,]?\d*|[.,]\d+)$/) ? Number(entry.replace(",", ".")) : NaN;

/**
 * Reads an entry, unless a number in it has a mark that may part either decimals or thousands. Then
 * it asks, and offers each meaning that `read` accepts.
 * @template T
 * @param {string} entry
 * @param {(entry: string) => T} read
 */
export function unambiguous(entry, read) {
  const [found, before, units, rest] = entry.match(AMBIGUOUS) ?? [];
  if (!found) return read(entry);
  const fraction = rest.replace(/0+$/, "");
  // With a fourth decimal, the mark cannot be one for thousands.
  const small = fraction ? `${units}.${fraction.replace(/^\d{3}$/, "$&0")}` : units;
  const meanings = [
    [entry.replace(found, before + small), number(Number(small), fraction.length)],
    [entry.replace(found, before + units + rest), units + rest],
  ];
  const sound = meanings.filter(([plain]) => {
    try {
      unambiguous(plain, read);
      return true;
    } catch (failure) {
      return failure instanceof Question;
    }
  });
  if (sound.length) throw new Question(sound);
  return read(entry);
}
