// The dashboard's cards, each of which fetches and draws for itself.
// Scripts must come one at a time: a card may import at most one that app.js has not loaded first.
import * as energy from "./dashboard-energy.js";
import * as now from "./dashboard-now.js";
import * as tariff from "./dashboard-tariff.js";
import * as totals from "./dashboard-totals.js";

const CARDS = [now, totals, energy, tariff];

export function draw() {
  for (const card of CARDS) card.draw();
}

export async function poll() {
  for (const card of CARDS) {
    await card.poll();
    card.draw();
  }
}
