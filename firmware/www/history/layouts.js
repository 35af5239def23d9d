// Which column holds what, in the files of Elhub, E.ON, Ellevio and hanstick.
import { cellsOf } from "./table.js";

// By a column's heading. Letters beyond ASCII are matched loosely, as programs garble them.
const COLUMNS = {
  start: /^(fra|fr.{1,2}|starttidpunkt|date|start)$/i,
  end: /^(til|sluttidpunkt)$/i,
  drawn: /^(volum|kvantitet|ts_.*\.cons|\w+ \d+ forbruk|energy_import_\w+|import \(\w+\))$/i,
  fed: /^(ts_.*\.prod|\w+ \d+ produksjon|energy_export_\w+|e(x|ks)port \(\w+\))$/i,
  series: /^(m.{1,2}lena[vm]n|energiriktning)$/i,
  unit: /^(enhet|eining)$/i,
  quality: /^kvalitet$/i,
  estimated: /^(estimated|ansl.{1,2}tt|uppskattat)$/i,
  hours: /^(hours|timer|timmar)$/i,
};
const HEADING_WITHIN = 30; // lines

/**
 * @typedef {object} Layout
 * @property {number} line of the headings, from 0
 * @property {string} separator
 * @property {Record<keyof typeof COLUMNS, number>} columns -1 for one that it lacks
 * @property {string} unit as the headings, or the lines above them, give it
 */

/** @type {(lines: string[]) => Layout | undefined} */
export function layoutOf(lines) {
  for (const [line, text] of lines.slice(0, HEADING_WITHIN).entries()) {
    for (const separator of ";,\t") {
      const headings = cellsOf(text.slice(0, 1000), separator);
      const places = Object.entries(COLUMNS).map(([name, pattern]) => [
        name,
        headings.findIndex((heading) => pattern.test(heading)),
      ]);
      const columns = Object.fromEntries(places);
      if (columns.start < 0 || columns.drawn < 0) continue;
      const said = [headings[columns.drawn], ...lines.slice(0, line)].join(" ");
      const [, unit = "kWh"] = said.match(/(?:\b|_)([km]?(?:wh|varh?|vah)|[km]w|m3)\b/i) ?? [];
      return { line, separator, columns, unit };
    }
  }
  return undefined;
}
