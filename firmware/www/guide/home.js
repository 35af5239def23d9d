// The guide's second step: the country, the tariff and the fuse, with suggestions.
import { addMonths } from "../core/calendar.js";
import { Fetched } from "../core/fetched.js";
import { Form } from "../core/forms/form.js";
import { peaksOf } from "../core/history.js";
import { fieldsOf, namesIn } from "../core/settings/fields.js";
import { setting } from "../core/settings/setting.js";
import { afterMove } from "../core/settings/tariffs.js";
import { store } from "../core/settings/trial.js";
import { health, now, outlook, settings } from "../core/stick.js";
import { tag } from "../core/view.js";
import { kilo, language, words } from "../core/words.js";
import { TEXTS } from "./texts.js";

const { text } = words(TEXTS);
const SHOWN = ["country", "grid_company", "fuse", "connection", "tariff_target", "time_zone"];
const DEFAULT_FUSE = 63;
/** @type {Partial<Record<string, string>>} */
const COUNTRIES = {
  Oslo: "NO",
  Stockholm: "SE",
  Copenhagen: "DK",
  Helsinki: "FI",
  nb: "NO",
  sv: "SE",
};
/** @type {Partial<Record<number, string>>} by the minutes ahead of UTC in winter */
const ZONES = { 0: "WET", 60: "CET", 120: "EET" };

/** @type {Fetched<Peaks>} */
const lastMonth = new Fetched();
/** @type {number | undefined} the top of last month's step, among the chosen company's own */
let target;

/** For a stick that has never been through the guide. @returns {Values} */
function firstSuggestions() {
  const stored = settings();
  if (stored.country) return {};
  const city = Intl.DateTimeFormat().resolvedOptions().timeZone.split("/")[1];
  const mBus = health().meter === "ok" && health().line?.startsWith("2400");
  const country = COUNTRIES[city] ?? COUNTRIES[language()] ?? (mBus ? "NO" : "");
  return {
    country,
    ...afterMove(country, stored.grid_company ?? "", stored.tariff_presets),
    time_zone: ZONES[-new Date(2027, 0).getTimezoneOffset()] ?? stored.time_zone,
    ...(stored.fuse === DEFAULT_FUSE && { fuse: undefined }),
  };
}

const suggestions = () => ({ ...firstSuggestions(), ...(target && { tariff_target: target }) });
const names = [...new Set([...SHOWN, ...namesIn("tariff", "rule")])];
const form = new Form("guide-", fieldsOf(names), settings, suggestions);

function suggestedTarget() {
  const { month } = outlook();
  if (!month || !now() || settings().tariff_target) return undefined;
  const { mean = Infinity } =
    lastMonth.want(month, "", () => peaksOf(addMonths(month, -1))).value ?? {};
  if (!form.entry("tariff_enabled") || !form.entry("grid_company")) return undefined;
  return /** @type {number[]} */ (form.read("tariff_steps").value).find((top) => top > mean);
}

export function submit() {
  const suggested = suggestions();
  return form.save(
    (typed) => store({ ...suggested, ...typed }),
    ["country", "grid_company", "fuse"],
  );
}

export function draw() {
  target = suggestedTarget();
  const why =
    target &&
    !("tariff_target" in form.typed) &&
    text("last_step", kilo(lastMonth.value?.mean, "W"));
  return SHOWN.map((name) => {
    if (name !== "tariff_target") return setting(form, name);
    const wanted = form.entry("tariff_enabled") || form.problems[name];
    return Boolean(wanted) && setting(form, name, { note: why && tag("p.understood", why) });
  });
}
