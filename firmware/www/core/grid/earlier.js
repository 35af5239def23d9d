// What held before the present contract or grid company. A plan's `earlier` has a list for each,
// of a last day and what held until then.
import { addDays } from "../calendar.js";

/**
 * @typedef {"scheme" | "company"} Term
 * @typedef {{ earlier?: Partial<Record<Term, [until: string, value: string][]>> }} Dated
 */

/** @type {(plan: Dated, term: Term, day: string, present: string) => string} */
export const heldOn = (plan, term, day, present) =>
  plan.earlier?.[term]?.find(([until]) => day <= until)?.[1] ?? present;

/** @type {<Plan extends Dated>(plan: Plan, term: Term, list: [string, string][]) => Plan} */
export function withEarlier(plan, term, list) {
  const sorted = list.toSorted((a, b) => a[0].localeCompare(b[0]));
  const lists = Object.entries({ ...plan.earlier, [term]: sorted }).filter(([, one]) => one.length);
  return { ...plan, earlier: lists.length ? Object.fromEntries(lists) : undefined };
}

/**
 * A change holds from the first of this month. Another one in the same month corrects it.
 * @type {<Plan extends Dated>(plan: Plan, term: Term, change: [old: string, chosen: string], today: string) => Plan}
 */
export function changed(plan, term, [old, chosen], today) {
  const list = plan.earlier?.[term] ?? [];
  const [until, [last = "", value] = []] = [addDays(`${today.slice(0, 7)}-01`, -1), list.at(-1)];
  if (last >= until) return value === chosen ? withEarlier(plan, term, list.slice(0, -1)) : plan;
  return old === chosen ? plan : withEarlier(plan, term, [...list, [until, old]]);
}
