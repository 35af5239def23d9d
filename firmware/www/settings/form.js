// The page's one form. What is typed in it stays while other pages are visited.
import { Form } from "../core/forms/form.js";
import { fieldsOf, namesIn } from "../core/settings/fields.js";
import { onTrial } from "../core/settings/trial.js";
import { settings } from "../core/stick.js";

/** The groups of settings in each section of the page. */
export const SECTIONS = {
  wifi: ["wifi"],
  broker: ["broker", "publishing"],
  meter: ["meter"],
  tariff_section: ["tariff", "rule"],
  other_software: ["software"],
  device: ["stick"],
};

// The token is made, not typed.
const names = namesIn(...Object.values(SECTIONS).flat()).filter((name) => name !== "read_token");

export const form = new Form("", fieldsOf(names), settings, onTrial);
