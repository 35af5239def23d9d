// Saves a change to the owner's plan.
import { plan } from "../core/money/months.js";
import { ask, change, feeds } from "../core/stick.js";
import { TEXTS as SHARED } from "../core/texts.js";
import { Problem, words } from "../core/words.js";
import { TEXTS } from "./texts.js";

/** @import { Plan } from "../core/money/plan.js" */

const { text } = words({ ...SHARED, ...TEXTS });
const LONGEST = 900; // what the stick stores
/** @type {Promise<unknown>} */
let latest = Promise.resolve();

/** @type {(edit: (plan: Plan) => Plan | undefined) => Promise<Words>} */
async function save(edit) {
  feeds.settings.value = await ask("settings"); // another browser may have changed the plan
  const edited = edit(plan());
  if (!edited) return () => text("nothing_changed");
  const price_plan = JSON.stringify(edited);
  if (price_plan.length > LONGEST) throw new Problem(() => text("plan_full"));
  await change("settings", "PUT", { price_plan });
  return () => text("saved");
}

/** One at a time, since each builds on the last. An edit that gives nothing saves nothing. @type {typeof save} */
export function store(edit) {
  const saved = latest.then(() => save(edit));
  latest = saved.catch(() => {});
  return saved;
}
