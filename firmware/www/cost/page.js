// The cost page: today, the hours' prices, any month laid out like its bill, and the owner's plan.
import { SOURCE } from "../core/grid/companies.js";
import { plan } from "../core/money/months.js";
import { countryOf } from "../core/money/plan.js";
import { SERVICES } from "../core/money/prices.js";
import { card } from "../core/parts.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { tag } from "../core/view.js";
import { words } from "../core/words.js";
import * as day from "./day.js";
import * as month from "./month.js";
import * as choices from "./plan.js";
import { dated } from "./rates.js";
import { TEXTS } from "./texts.js";

const { text } = words({ ...SHARED, ...TEXTS });

function source() {
  const { area, madeUp } = plan();
  if (madeUp) return tag("b.error", text("made_up"));
  const services = area ? [SERVICES[countryOf(area)]] : Object.values(SERVICES);
  const links = services.map(({ host }) =>
    tag("a", host.slice(4), { href: `https://${host}`, target: "_blank" }),
  );
  return [text("price_source"), links];
}

export const draw = () => [
  tag("h1#title.unseen", text("cost"), { tabindex: -1 }),
  tag("p#price-source", source()),
  plan().area && card("#cost-day", day.draw),
  plan().area && card("#cost-month", month.draw),
  card("#plan", choices.draw),
  countryOf(plan().area) === "NO" &&
    tag("small#grid-source", [
      `${text("grid_source", dated(SOURCE.date))} `,
      tag("a", "Fri nettleie", { href: SOURCE.href, target: "_blank" }),
      " (CC BY 4.0)",
    ]),
];
