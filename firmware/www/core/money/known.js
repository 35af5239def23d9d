// The rates that the portal knows, and those that only the owner can give. docs/cost.md has their
// sources.

/** @import { Plan } from "./plan.js" */

const ALWAYS = "2025-01-01";
const LOWER_TAX = 9.6; // öre less in the north of Sweden
const SUPPLIER = { markup: [], supplier_fee: [], fixed_price: [] };

/** @type {(value: number) => Rate[]} */
const always = (value) => [{ from: ALWAYS, value }];
/** @type {(year: number, value: number, more?: Partial<Rate>) => Rate} */
const inYear = (year, value, more) => ({
  from: `${year}-01-01`,
  until: `${year}-12-31`,
  value,
  ...more,
});

/** Each country's, by name. @type {Record<string, (plan: Plan) => Record<string, Rate[]>>} */
export const KNOWN = {
  NO: ({ cabin, region = "south" }) => ({
    ...SUPPLIER,
    norgespris_price: [
      inYear(2026, 40, { from: "2025-10-01" }),
      inYear(2027, 45, { proposed: true }),
    ],
    threshold: [inYear(2025, 75), inYear(2026, 77)],
    share: [{ from: ALWAYS, until: "2029-12-31", value: 90 }],
    cap: always(cabin ? 1000 : 5000),
    grid_day: [],
    grid_night: [],
    capacity: [],
    grid_fee: [],
    elavgift:
      region === "finnmark"
        ? always(0)
        : [
            inYear(2025, 12.53, { from: "2025-10-01" }),
            inYear(2026, 7.13),
            inYear(2027, 7.32, { proposed: true }),
          ],
    enova: always(1),
    vat: always(region === "south" ? 25 : 0),
  }),
  SE: ({ lowerTax }) => ({
    ...SUPPLIER,
    transfer: [],
    transfer_high: [],
    grid_fee: [],
    power_fee: [],
    energy_tax: [inYear(2025, 43.9), inYear(2026, 36), inYear(2027, 36, { proposed: true })].map(
      (rate) => ({ ...rate, value: Number(rate.value) - (lowerTax ? LOWER_TAX : 0) }),
    ),
    vat: always(25),
  }),
};

/** The state and the grid companies set these anew each year, whoever has entered them. */
export const YEARLY =
  /^(norgespris_price|threshold|elavgift|energy_tax|grid_|capacity|transfer|power_fee)/;
