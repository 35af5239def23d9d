// Whether the stick's steps are the owner's.
import { health, settings } from "../core/stick.js";

const NORWEGIAN = "2000,5000,10000";

/** Until the owner has chosen, the stick has Norway's steps. They say nothing beside a P1 meter. */
export function foreignSteps() {
  const { country, tariff_steps } = settings();
  return (
    !country && String(tariff_steps).startsWith(NORWEGIAN) && !health().line?.startsWith("2400")
  );
}
