// The rates that the portal knows, and those that only the owner can give. docs/cost.md has their sources.

/** @import { Rate } from "./plan.js" */

const END = "2026-12-31";
export const ALWAYS = "2025-01-01";
/** @type {Record<string, Rate[]>} */
const SUPPLIER = { markup: [], supplier_fee: [], fixed_price: [] };
/** @type {Record<string, Record<string, Rate[]>>} by country */
export const RATES = {
  NO: {
    ...SUPPLIER,
    norgespris_price: [["2025-10-01", 40, END]],
    threshold: [
      [ALWAYS, 75],
      ["2026-01-01", 77, END],
    ],
    share: [[ALWAYS, 90, "2029-12-31"]],
    cap: [[ALWAYS, 5000]],
    grid_day: [],
    grid_night: [],
    capacity: [],
    elavgift: [
      ["2025-12-01", 12.53],
      ["2026-01-01", 7.13, END],
    ],
    enova: [[ALWAYS, 1]],
    vat: [[ALWAYS, 25]],
  },
  SE: {
    ...SUPPLIER,
    transfer: [],
    grid_fee: [],
    power_fee: [],
    energy_tax: [["2026-01-01", 36, END]],
    vat: [[ALWAYS, 25]],
  },
};
