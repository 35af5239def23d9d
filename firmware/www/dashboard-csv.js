// Rows of history as a file for a spreadsheet in the owner's language.
import { element, language, text } from "./core.js";

export function download(rows) {
  // Nordic spreadsheets part columns at semicolons, because their numbers have commas.
  const [separator, point] = language === "en" ? [",", "."] : [";", ","];
  const kWh = (wh) => (wh === undefined ? "" : (wh / 1000).toFixed(3).replace(".", point));
  const amounts = [`${text("import")} (kWh)`, `${text("export")} (kWh)`];
  const lines = [
    [text("start"), ...amounts, text("estimated"), text("hour")],
    ...rows.map((row) => [
      row.local.replace("T", " "),
      kWh(row.energy_import),
      kWh(row.energy_export),
      row.estimated ? text("yes") : "",
      row.hours,
    ]),
  ];
  // Without the byte-order mark, Excel does not take the file for UTF-8.
  const parts = ["\ufeff", ...lines.map((line) => line.join(separator) + "\r\n")];
  const href = URL.createObjectURL(new Blob(parts, { type: "text/csv" }));
  const name = `hanstick-${rows[0].local.slice(0, 10)}-${rows.at(-1).local.slice(0, 10)}.csv`;
  element("a", [], { href, download: name }).click();
}
