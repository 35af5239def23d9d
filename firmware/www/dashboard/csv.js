// Rows of history as a file for a spreadsheet in the owner's language.
import { TEXTS as SHARED } from "../core/texts.js";
import { language, words } from "../core/words.js";
import { TEXTS } from "./texts.js";

const { text } = words({ ...SHARED, ...TEXTS });

/**
 * @param {(Partial<Row> & { local: string })[]} rows
 * @param {Map<number | undefined, number>} [kroner] by a row's time
 */
export function asCsv(rows, kroner) {
  // Nordic spreadsheets part columns at semicolons, because their numbers have commas.
  const [separator, point] = language() === "en" ? [",", "."] : [";", ","];
  /** @type {(value: number, digits: number) => string} */
  const cell = (value, digits) =>
    Number.isNaN(value) ? "" : value.toFixed(digits).replace(".", point);
  const amounts = [`${text("import")} (kWh)`, `${text("export")} (kWh)`];
  const lines = [
    [text("start"), ...amounts, text("estimated"), text("hour"), `${text("cost")} (kr)`],
    ...rows.map((row) => [
      row.local.replace("T", " "),
      cell(Number(row.energy_import) / 1000, 3),
      cell(Number(row.energy_export) / 1000, 3),
      row.estimated ? text("yes") : "",
      row.hours,
      cell(Number(kroner?.get(row.time)), 2),
    ]),
  ].map((line) => line.slice(0, kroner ? 6 : 5).join(separator));
  // Without the byte-order mark, Excel does not take the file for UTF-8.
  return `\ufeff${lines.join("\r\n")}\r\n`;
}

/** @type {(...what: Parameters<typeof asCsv>) => void} */
export function download(rows, kroner) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([asCsv(rows, kroner)], { type: "text/csv" }));
  link.download = `hanstick-${rows[0].local.slice(0, 10)}-${rows.at(-1)?.local.slice(0, 10)}.csv`;
  link.click();
}
