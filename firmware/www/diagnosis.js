// Where things stand between meter, WiFi and broker.
import { date, element, fill, hint, number, row, step, stick, text } from "./core.js";

// By how the meter's type, or its telegram's header, begins.
const MAKES = {
  Aidon: /^(6[45]\d\d$|ADN)/,
  Kaifa: /^(MA\d|KFM)/,
  Kamstrup: /^(68\d{5}|KAM|KMP)/,
  "Landis+Gyr": /^(LG[FZ]|XMX)/,
  Iskraemeco: /^ISK/,
  Sagemcom: /^Ene/,
};

export function draw() {
  const { status, settings } = stick;
  const { health } = status;
  const make = Object.keys(MAKES).find((name) => MAKES[name].test(status.meter_type));
  const join = (...parts) => parts.filter(Boolean).join(" · ");
  fill("#steps", [
    step("meter", health.meter, join(make, status.meter_type, status.meter_id, health.line)),
    step(
      "wifi",
      status.wifi,
      join(
        status.ssid,
        status.address,
        health.signal && health.signal + " dBm",
        status.access_point && text("access_point"),
      ),
    ),
    step(
      "broker",
      status.broker,
      settings.mqtt_host && `${settings.mqtt_host}:${settings.mqtt_port}`,
    ),
  ]);

  const counts = { ...status, ...health };
  const count = (key) => row(text(key), number(counts[key]));
  const errors = Object.keys(health).filter((key) => key.startsWith("errors_"));
  fill("#details", [
    ...["received", "messages", "errors"].map(count),
    ...errors.map((key) => row("– " + text(key.slice(7)), number(health[key]))),
    ...["overruns", "withheld", "stale", "unsent_hours", "free_heap"].map(count),
    ...["system_heap", "system_heap_least"].map(count),
    row(
      text("clock"),
      status.time
        ? [date(status.time), element("small", text(health.clock === "ntp" ? "ntp_host" : "meter"))]
        : text("unknown"),
    ),
    row(
      text("uptime"),
      text("duration", Math.floor(health.uptime / 3600), Math.floor(health.uptime / 60) % 60),
    ),
    row(text("reset_cause"), text(health.reset_cause)),
    row(text("software"), health.version),
    row(text("device"), [status.board, element("small", status.id)]),
  ]);

  const faults = Object.keys(health).filter((key) => key.endsWith("_fault"));
  const fault = (key) =>
    element("p", [
      element("small", text(key.slice(0, -6))),
      element("b", text(health[key])),
      element("div", hint(health[key])),
    ]);
  fill("#faults", [
    element("small", hint("faults")),
    ...faults.map(fault),
    !faults.length && element("p", text("none")),
  ]);
}
