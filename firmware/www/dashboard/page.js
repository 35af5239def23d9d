// The dashboard's cards, each of which fetches and draws for itself.
import { card } from "../core/parts.js";
import { settings } from "../core/stick.js";
import { TEXTS } from "../core/texts.js";
import { tag } from "../core/view.js";
import { words } from "../core/words.js";
import * as energy from "./energy.js";
import * as outlook from "./outlook.js";
import * as peaks from "./peaks.js";
import * as power from "./power.js";
import * as readings from "./readings.js";
import * as totals from "./totals.js";

const { text } = words(TEXTS);

export const draw = () => [
  tag("h1#title.unseen", text("dashboard"), { tabindex: -1 }),
  card("#totals", totals.draw),
  card("#power-card.wide", power.draw),
  card("#readings", readings.draw),
  card("#energy.wide", energy.draw),
  tag("div.column", [
    settings().tariff_enabled && card("#tariff", peaks.draw),
    card("#hour", outlook.draw),
  ]),
];
