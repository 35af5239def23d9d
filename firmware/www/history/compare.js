// What a file would change, and how well it agrees with what the stick has measured.

/** @import { Hour } from "../core/transfer/hours.js" */

const ENOUGH = 6; // hours in common, to tell that it is another meter
const WORST = 3;

/** @type {(pair: { file: number, stick: number }, wh: number, share: number) => boolean} */
const near = ({ file, stick }, wh, share) => Math.abs(file - stick) <= wh + share * file;

/** @param {Hour[]} hours the file's @param {Hour[]} stored the stick's */
export function compare(hours, stored) {
  const own = new Map(stored.map((hour) => [hour.start, hour]));
  const added = hours.filter(({ start }) => !own.has(start));
  const replaced = hours.filter(({ start, energy_import, energy_export, estimated }) => {
    const old = own.get(start);
    const same = old?.energy_import === energy_import && old.energy_export === energy_export;
    return old?.estimated && !(same && estimated);
  });
  const pairs = hours.flatMap(({ start, energy_import: file, estimated }) => {
    const old = own.get(start);
    return old && !old.estimated && !estimated ? { start, file, stick: old.energy_import } : [];
  });
  // A meter that counts in 10 Wh, read ten seconds late, is that far off.
  const apart = pairs.filter((pair) => !near(pair, 30, 0.01));
  /** @param {(typeof pairs)[0]} pair */
  const gap = ({ file, stick }) => Math.abs(file - stick);
  const alike = pairs.filter((pair) => near(pair, 30, 0.1)).length;
  return {
    added,
    replaced,
    shared: pairs.length,
    agreeing: pairs.length - apart.length,
    worst: apart.sort((a, b) => gap(b) - gap(a)).slice(0, WORST),
    foreign: pairs.length >= ENOUGH && 2 * alike < pairs.length,
  };
}
