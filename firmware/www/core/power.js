// The power of the whole house.

/**
 * Import less export in W, from the totals or else from the phases.
 * @type {(live: Amounts) => number | undefined}
 */
export function netPower(live) {
  /** @param {string} name */
  const total = (name) =>
    live[name] ?? [1, 2, 3].reduce((sum, phase) => sum + (live[`${name}_l${phase}`] ?? 0), 0);
  const known = (live.power_import ?? live.power_import_l1) !== undefined;
  return known ? total("power_import") - total("power_export") : undefined;
}
