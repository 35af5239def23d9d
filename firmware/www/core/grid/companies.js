// The household tariffs of Norway's ten largest grid companies, and Sweden's kinds of rule.
// The Norwegian figures are from "Fri nettleie" (CC BY 4.0), with yearly fees divided by twelve.
export const SOURCE = { date: "2026-08-18", href: "https://github.com/kraftsystemet/fri-nettleie" };

// `steps` are limits in kW. The day rate holds during `hours` on `days`: all, weekdays, or working
// days, which leave out holidays too. A rate is its first date, øre a kWh by day and otherwise, and
// NOK a month for each step. None includes taxes.
/**
 * @typedef {object} Company
 * @property {string} name
 * @property {number[]} steps
 * @property {number[]} hours
 * @property {string} days
 * @property {string[]} [daysOff]
 * @property {[string, number, number, number[]][]} rates
 */
/** @type {Partial<Record<string, Company>>} */
export const COMPANIES = {
  arva: {
    name: "Arva",
    steps: [2, 5, 10, 15, 20, 25, 50, 75, 100],
    hours: [6, 22],
    days: "all",
    rates: [["2024-01-01", 23.1, 11.6, [85, 201, 398, 595, 792, 989, 1972, 2955, 3938, 5945]]],
  },
  bkk: {
    name: "BKK",
    steps: [2, 5, 10, 15, 20, 25, 50, 75, 100],
    hours: [6, 22],
    days: "working_days",
    daysOff: ["12-24", "12-31"],
    rates: [["2026-01-01", 28.77, 10.5, [124, 200, 332, 480, 616, 752, 1440, 2120, 2800, 5520]]],
  },
  elvia: {
    name: "Elvia",
    steps: [2, 5, 10, 15, 20, 25, 50, 75, 100],
    hours: [6, 22],
    days: "working_days",
    rates: [
      ["2025-04-01", 20.99, 12.99, [100, 152, 240, 328, 416, 504, 940, 1376, 1816, 3656]],
      ["2026-07-01", 28.99, 16.99, [120, 200, 336, 468, 604, 740, 1408, 2080, 2752, 5440]],
    ],
  },
  fagne: {
    name: "Fagne",
    steps: [5, 10, 15, 20, 25, 50, 75, 100],
    hours: [6, 22],
    days: "weekdays",
    rates: [["2024-04-01", 28, 20, [288, 368, 448, 528, 608, 1760, 2560, 3360, 4160]]],
  },
  glitre: {
    name: "Glitre Nett",
    steps: [2, 5, 10, 15, 20, 25, 50, 75, 100],
    hours: [6, 22],
    days: "all",
    rates: [
      ["2025-09-01", 24.6, 12.6, [128, 164, 280, 580, 752, 944, 1460, 2312, 3080, 5000]],
      ["2026-07-01", 25.6, 13.6, [128, 186, 312, 584, 772, 968, 1508, 2392, 3192, 5332]],
    ],
  },
  lede: {
    name: "Lede",
    steps: [5, 10, 15, 20, 25, 50, 75, 100, 150, 200],
    hours: [6, 22],
    days: "all",
    rates: [
      ["2024-08-01", 24.38, 24.38, [235, 402, 566, 733, 899, 1397, 2227, 3056, 4301, 5960, 8450]],
      ["2026-05-01", 11.41, 11.41, [215, 367, 518, 670, 822, 1277, 2036, 2794, 3932, 5448, 7724]],
    ],
  },
  linja: {
    name: "Linja",
    steps: [2, 5, 10, 15, 20, 25, 50, 75, 100],
    hours: [6, 22],
    days: "all",
    rates: [
      [
        "2026-01-01",
        22.382,
        15.382,
        [220, 274.4, 328.8, 548.8, 659.2, 768, 1098.4, 1208, 1316.8, 1647.2],
      ],
      [
        "2026-07-01",
        22.808,
        14.808,
        [239.2, 298.4, 358.4, 596, 716, 835.2, 1192.8, 1312, 1432, 1788.8],
      ],
    ],
  },
  lnett: {
    name: "Lnett",
    steps: [2, 5, 10, 15, 20, 25, 50, 75, 100],
    hours: [6, 22],
    days: "working_days",
    rates: [["2026-01-01", 25.6, 13.6, [120, 200, 320, 520, 720, 920, 1720, 2520, 3320, 5600]]],
  },
  norgesnett: {
    name: "Norgesnett",
    steps: [2, 5, 10, 15, 20, 25, 50, 75, 100],
    hours: [6, 22],
    days: "all",
    rates: [
      [
        "2025-07-01",
        20.26,
        13.29,
        [94.31, 157.19, 258.5, 459.7, 610.6, 757.32, 1173.7, 1837.41, 2501.1, 4053.47],
      ],
      ["2026-07-01", 25.6, 13.6, [112, 186, 312, 556, 748, 916, 1450, 2250, 3050, 4890]],
    ],
  },
  "tensio-tn": {
    name: "Tensio (Nord-Trøndelag)",
    steps: [2, 5, 10, 15, 20, 25, 50, 75, 100, 150, 200, 300, 400, 500],
    hours: [6, 22],
    days: "all",
    rates: [
      [
        "2026-01-01",
        25.902,
        13.006,
        [
          107.2, 216, 390.4, 591.2, 792.8, 994.4, 1732.8, 2741.6, 3749.6, 5427.2, 7444, 10800,
          14832, 18864, 22892,
        ],
      ],
      [
        "2026-07-01",
        27.198,
        13.702,
        [
          112.8, 227.2, 409.6, 620.8, 832.8, 1044, 1819.2, 2878.4, 3936.8, 5698.4, 7816, 11340,
          15573.6, 19807.2, 24036.8,
        ],
      ],
    ],
  },
  "tensio-ts": {
    name: "Tensio (Sør-Trøndelag)",
    steps: [2, 5, 10, 15, 20, 25, 50, 75, 100, 150, 200, 300, 400, 500],
    hours: [6, 22],
    days: "all",
    rates: [
      [
        "2026-01-01",
        20.702,
        10.206,
        [
          97.6, 174.4, 296.8, 437.6, 579.2, 720.8, 1237.6, 1943.2, 2649.6, 3825.6, 5236, 7586.4,
          10411.2, 13231.2, 16054.4,
        ],
      ],
      [
        "2026-07-01",
        22.102,
        10.902,
        [
          104.8, 186.4, 317.6, 468, 620, 771.2, 1324, 2079.2, 2835.2, 4093.6, 5602.4, 8117.6, 11140,
          14157.6, 17178.4,
        ],
      ],
    ],
  },
};
