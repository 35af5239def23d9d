// Where things stand between meter, WiFi and broker.
import { date, element, fill, hint, number, row, step, stick, text } from "./core.js";

export function drawDiagnosis() {
  const { status, settings } = stick;
  const { health } = status;
  const join = (...parts) => parts.filter(Boolean).join(" · ");
  fill("#steps", [
    step("meter", health.meter, join(status.meter_type, status.meter_id, health.line)),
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
      `${Math.floor(health.uptime / 3600)} h ${Math.floor(health.uptime / 60) % 60} min`,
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
