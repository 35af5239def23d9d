// The set-up guide: WiFi, the home, the broker, and then live readings and the new address.
import { addMonths } from "./calendar.js";
import { $, api, button, element, fill, hint, kilo, language, number, report } from "./core.js";
import { step, stick, text } from "./core.js";
import { option, tariffs } from "./fields.js";
import { Form, wifiState } from "./form.js";

const CITIES = { Oslo: "NO", Stockholm: "SE", Copenhagen: "DK", Helsinki: "FI" };
const STEPS = ["wifi", "home", "broker", "done"];
let at;
let joining = false; // whether WiFi settings are being tried
let live = {};

function suggestedCountry() {
  const city = Intl.DateTimeFormat().resolvedOptions().timeZone.split("/")[1];
  const { meter, line } = stick.status.health;
  const mBus = meter === "ok" && line.startsWith("2400");
  return CITIES[city] ?? { nb: "NO", sv: "SE" }[language] ?? (mBus ? "NO" : "");
}

const suggestedZone = () =>
  ({ 0: "WET", 60: "CET", 120: "EET" })[-new Date(2027, 0).getTimezoneOffset()];

function show(name, parts, submit) {
  at = name;
  const index = STEPS.indexOf(name);
  const title = element("h2", () => text("guide_" + name), { tabIndex: -1 });
  const verdict = element("p", [], { role: "status" });
  const buttons = [
    submit && element("button.primary", () => text(name === "wifi" ? "connect" : "next")),
    name === "broker" && button("skip", done),
    name === "done" && element("a.button.primary", () => text("dashboard"), { href: "#dashboard" }),
    index && button("back", [wifi, home, broker][index - 1]),
  ];
  const content = [
    submit && element("small", () => text("guide_step", index + 1)),
    title,
    element("p", () => hint("guide_" + name)),
    ...parts,
    element("div", [], { id: "guide-state", role: "status" }),
    element("p.row", buttons),
    verdict,
  ];
  const onsubmit = (event) => (event.preventDefault(), report(verdict, submit));
  $("#guide").replaceChildren(element("form", content, { onsubmit }));
  draw();
  title.focus();
  scrollTo(0, 0);
}

function start(names) {
  const form = new Form(names.split(" "), "guide-");
  return [form, Object.values(form.fields).map((one) => one.node)];
}

function wifi() {
  const [form, nodes] = start("wifi_ssid wifi_password");
  joining = false;
  show("wifi", nodes, async () => {
    // Pressing again tries the same password again.
    const typed = form.fields.wifi_password.read() ? ["wifi_password"] : [];
    joining = await form.save({}, ["wifi_ssid", ...typed]);
    draw();
    $("#guide-state").scrollIntoView({ block: "center" });
  });
  form.picker.scan();
}

async function lastMonthsMean() {
  const { month } = stick.status.tariff;
  return month && (await api("peaks?month=" + addMonths(month, -1)).catch(() => ({}))).mean;
}

async function home() {
  const [form, nodes] = start("country grid_company fuse connection tariff_target time_zone");
  const { country, grid_company, fuse, tariff_target, time_zone } = form.fields;
  // A rule that the owner has adjusted stays, unless another is chosen.
  const newRule = () => (grid_company.read() === stick.settings.grid_company ? {} : form.rule());
  let mean;
  let ownTarget = Boolean(tariff_target.read());
  tariff_target.input.oninput = () => (ownTarget = true);
  // Last month's step is found among the chosen company's own steps.
  const suggestTarget = () => {
    const { tariff_enabled, tariff_steps } = { ...stick.settings, ...newRule() };
    tariff_target.node.hidden = !tariff_enabled;
    if (ownTarget) return;
    const limit = tariff_enabled && grid_company.read() && tariff_steps.find((top) => top > mean);
    tariff_target.write(limit);
    if (limit) tariff_target.tell(() => text("last_step", kilo(mean, "W")));
  };
  const listTariffs = () => {
    const choices = tariffs(country.read());
    grid_company.input.replaceChildren(...choices.map(option));
    grid_company.write(choices.find((one) => one === stick.settings.grid_company) ?? "");
    grid_company.node.lastChild.hidden = country.read() !== "NO";
    suggestTarget();
  };
  country.input.onchange = listTariffs;
  grid_company.input.onchange = suggestTarget;
  if (!stick.settings.country) {
    country.write(suggestedCountry());
    time_zone.write(suggestedZone() ?? stick.settings.time_zone);
    if (stick.settings.fuse === 63) fuse.write(""); // which is only the default
  }
  listTariffs();
  show("home", nodes, async () => {
    stick.settings = await api("settings"); // another browser may have chosen another rule
    if (await form.save(newRule(), ["country", "grid_company", "fuse"])) broker();
  });
  mean = await lastMonthsMean();
  suggestTarget();
}

function broker() {
  const [form, nodes] = start("mqtt_host mqtt_port mqtt_user mqtt_password mqtt_ca");
  form.fields.mqtt_ca.node.hidden = true; // until TLS asks for it
  form.fields.mqtt_host.input.placeholder = "homeassistant.local";
  show("broker", nodes, async () => {
    if (await form.save({}, ["mqtt_host"])) done();
  });
}

const done = () => show("done", [element("p", [], { id: "addresses" })]);

// The session belongs to this address, so a tap takes the password along. A copied link has none.
function link(host) {
  const href = `http://${host}${location.port && ":" + location.port}`;
  const onclick = (event) => {
    if (!stick.password) return;
    event.preventDefault();
    location.assign(`${href}/#password=${encodeURIComponent(stick.password)}`);
  };
  return element("a", href, { href, onclick });
}

export async function open() {
  stick.settings = await api("settings");
  (stick.status.wifi === "connected" ? home : wifi)();
}

export async function poll() {
  if (at === "done") live = await api("live");
}

export function draw() {
  const { status, settings } = stick;
  if (at === "wifi" && joining) {
    if (wifiState() === "connected") return void home();
    fill("#guide-state", step("wifi", wifiState()));
  } else if (at === "done") {
    fill("#addresses", [
      status.address && link(status.address),
      link(settings.hostname + ".local"),
    ]);
    const watts =
      "power_import" in live && `${number(live.power_import - (live.power_export ?? 0))} W`;
    fill("#guide-state", [
      step("meter", status.health.meter, watts && element("b.big", watts)),
      step("wifi", status.wifi, status.ssid),
      step("broker", status.broker),
    ]);
  }
}
