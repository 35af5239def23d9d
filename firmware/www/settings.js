// The forms for the first start and the settings; backup, update and restart.
import {
  $,
  api,
  date,
  element,
  fill,
  hint,
  number,
  report,
  say,
  step,
  stick,
  text,
} from "./core.js";

const GROUPS = {
  wifi: "wifi_ssid wifi_password",
  broker:
    "mqtt_host mqtt_port mqtt_user mqtt_password mqtt_tls mqtt_ca mqtt_prefix discovery_prefix discovery",
  meter: "line fuse key auth_key ratio energy_scale current_scale voltage_scale",
  tariff:
    "tariff_preset tariff_peaks tariff_one_per_day tariff_months tariff_weekdays tariff_hours tariff_holidays tariff_night_hours tariff_night_weight tariff_steps",
  device: "hostname time_zone ntp_host password",
};
const SETUP = "wifi_ssid wifi_password mqtt_host mqtt_port mqtt_user mqtt_password mqtt_ca";
const LINES = ["2400-8E1", "2400-8N1", "9600-7E1", "115200-8N1", "115200-7E1", "115200-8E1"];

const button = (key, onclick) => element("button", () => text(key), { type: "button", onclick });
const checkbox = (words) => {
  const box = element("input", [], { type: "checkbox" });
  return [box, element("label", [box, element("span", words)])];
};

function choices(name) {
  if (name === "line") return ["auto", ...LINES.flatMap((line) => [line, line + "-inverted"])];
  if (name === "time_zone") return ["WET", "CET", "EET", "UTC"];
  if (name === "tariff_preset")
    return [...Object.keys(stick.settings.tariff_presets).sort(), "custom"];
  if (name.endsWith("_scale")) return ["auto", "-3", "-2", "-1", "0", "1", "2", "3"];
}

// A setting as people write it.
function typed(name, value) {
  if (name === "tariff_steps") return value.map((watts) => watts / 1000).join("; ");
  if (Array.isArray(value)) return value.join(name.endsWith("hours") ? "-" : ", ");
  return value ?? (name.endsWith("_scale") ? "auto" : "");
}

// Each kind of control gives its `parts`, and how to `read` and `write` it.
function flagControl(name) {
  const [input, label] = checkbox(() => text(name));
  input.id = name;
  return {
    input,
    full: true,
    parts: [label],
    read: () => input.checked,
    write: (value) => (input.checked = value),
  };
}

function calendarControl(name) {
  const months = name === "tariff_months";
  // 2024 began on a Monday.
  const words = (at) =>
    months
      ? date(Date.UTC(2024, at, 9), { month: "short" })
      : date(Date.UTC(2024, 0, at + 1, 12), { weekday: "short" });
  const boxes = Array.from({ length: months ? 12 : 7 }, (_, at) => checkbox(() => words(at)));
  const input = element(
    "fieldset",
    [element("legend", () => text(name)), ...boxes.map(([, label]) => label)],
    { id: name, tabIndex: -1 },
  );
  return {
    input,
    full: true,
    parts: [input],
    read: () => boxes.flatMap(([box], at) => (box.checked ? at + 1 : [])),
    write: (value) => boxes.forEach(([box], at) => (box.checked = value.includes(at + 1))),
  };
}

function textControl(name) {
  const options = choices(name)?.map((value) => element("option", () => text(value), { value }));
  const tag = options ? "select" : name === "mqtt_ca" ? "textarea" : "input";
  const input = element(tag, options, {
    id: name,
    autocapitalize: "off",
    autocomplete: "off",
    spellcheck: false,
  });
  const line = element("div.row", input);
  const control = {
    input,
    parts: [element("label", () => text(name), { htmlFor: name }), line],
    read: () => input.value,
    write: (value) => (input.value = typed(name, value)),
  };
  if (name === "mqtt_ca") {
    const file = element("input.unseen", [], { type: "file" });
    onFile(file, async (chosen) => (input.value = await chosen.text()));
    line.append(element("label.button", [element("span", () => text("choose_file")), file]));
    control.full = true;
  } else if (/password|key|login/.test(name)) {
    input.type = "password";
    input.autocomplete = name === "login" ? "current-password" : "new-password";
    const show = button("show", () => {
      show.ariaPressed = input.type === "password";
      input.type = input.type === "text" ? "password" : "text";
    });
    show.ariaPressed = false;
    // An empty field keeps a stored secret, so removing one takes a box of its own.
    const [remove, stored] = checkbox(() => text("remove"));
    line.append(show);
    control.parts.push(stored);
    control.read = () => (remove.checked && !input.value ? null : input.value);
    control.write = () => {
      stored.hidden = !stick.settings?.secrets_set.includes(name);
      remove.checked = false;
      input.value = "";
      input.placeholder = stored.hidden ? "" : "••••••••";
    };
    control.write();
  }
  return control;
}

export function field(name) {
  const flag = typeof stick.settings?.[name] === "boolean";
  const control = (
    flag ? flagControl : /months|weekdays/.test(name) ? calendarControl : textControl
  )(name);
  const error = element("p.error", [], { role: "alert" });
  const notes = element("div", [error, element("small", () => hint(name))], {
    id: name + "-notes",
  });
  const node = element(control.full ? "div.field.full" : "div.field", [...control.parts, notes]);
  control.input.setAttribute("aria-describedby", notes.id);
  function mark(refused) {
    say(error, () => (refused ? text("refused") : ""));
    control.input.ariaInvalid = refused || null;
    if (refused) {
      node.hidden = false;
      control.input.focus();
      node.scrollIntoView({ block: "center" });
    }
  }
  return { ...control, name, node, mark };
}

function networkPicker(scanNow) {
  const list = element("div");
  const verdict = element("p", [], { role: "status" });
  const entry = ({ ssid, signal, open }) =>
    element(
      "button.network",
      [ssid, element("small", () => `${open ? text("open") + " · " : ""}${number(signal)} dBm`)],
      {
        type: "button",
        onclick() {
          $("#wifi_ssid").value = ssid;
          $("#wifi_password").value = $("#wifi_password").placeholder = "";
          $(open ? "#wifi_ssid" : "#wifi_password").focus();
        },
      },
    );
  const scan = () =>
    report(verdict, async () => {
      const { networks } = await api("networks");
      list.replaceChildren(...networks.map(entry));
      if (!networks.length) return "none";
    });
  if (scanNow) scan();
  return element("div.field.full", [list, button("scan", scan), verdict]);
}

function form(group, names) {
  const setup = group === "setup";
  const fields = names.split(" ").map(field);
  const named = (name) => fields.find((one) => one.name === name);
  const verdict = element("p", [], { role: "status" });
  const rules = () => stick.settings.tariff_presets;

  function load(some) {
    const follows = (rule) =>
      Object.keys(rule).every((key) => String(rule[key]) === String(stick.settings[key]));
    const tariff_preset = Object.keys(rules()).find((name) => follows(rules()[name])) ?? "custom";
    for (const one of some) {
      one.write({ ...stick.settings, wifi_ssid: stick.status.ssid, tariff_preset }[one.name]);
      one.loaded = JSON.stringify(one.read());
    }
  }

  async function save() {
    const changes = {};
    for (const one of fields) {
      one.mark(false);
      if (JSON.stringify(one.read()) !== one.loaded) changes[one.name] = one.read() ?? "";
    }
    delete changes.tariff_preset;
    // Another network never gets the password of the present one.
    const ssid = named("wifi_ssid")?.read();
    if (ssid === "" && setup) return named("wifi_ssid").mark(true);
    if (ssid !== undefined) changes.wifi_ssid = ssid;
    if (ssid && ssid !== stick.status.ssid) changes.wifi_password ??= "";
    try {
      stick.settings = await api("settings", "PUT", changes);
    } catch (failure) {
      if (!named(failure.field)) throw failure;
      return named(failure.field).mark(true);
    }
    // WiFi settings are stored only once they work, so they stay as typed.
    load(fields.filter((one) => !one.name.startsWith("wifi")));
    stick.status = await api("status").catch(() => stick.status);
    drawSettings();
    if (setup) {
      $("#progress").hidden = false;
      $("#progress").focus();
      $("#progress").scrollIntoView();
    } else if (group !== "wifi") return "saved";
  }

  // Said before saving, because TLS that does not fit stops all publishing.
  const warning = element("p.error", [], { role: "alert" });
  function warn() {
    const tls = named("mqtt_tls")?.read() || /^\s*(mqtts|ssl|tls):/i.test(named("mqtt_host")?.read());
    const fits = stick.status.tls_fits;
    say(warning, () => {
      if (tls && !fits) return `${text("tls_no_room")}. ${hint("tls_no_room")}`;
      return tls && !stick.settings.mqtt_tls ? text("tls_restarts") : "";
    });
  }

  load(fields);
  warn();
  if (setup) named("mqtt_ca").node.hidden = true;
  const footer = element("div.field.full", [
    warning,
    element("button.primary", () => text(named("wifi_ssid") ? "connect" : "save")),
    verdict,
    element("div", [], { id: group + "-state", role: "status" }),
  ]);
  const heading = element("div", [
    element("h2", () => text(group)),
    element("small", () => hint(group)),
  ]);
  const body = element("div.fields", [
    named("wifi_ssid") && networkPicker(setup),
    ...fields.map((one) => one.node),
    footer,
  ]);
  return element("form.card.group", [!setup && heading, body], {
    onsubmit(event) {
      event.preventDefault();
      report(verdict, save);
    },
    oninput({ target }) {
      warn();
      if (target.id === "wifi_ssid") $("#wifi_password").placeholder = "";
      if (target.id !== "tariff_preset") return named("tariff_preset")?.write("custom");
      for (const [name, value] of Object.entries(rules()[target.value] ?? {}))
        named(name)?.write(value);
    },
  });
}

// The two pages have fields of the same names, so only one has its forms at a time.
export function openSettings(page) {
  const setup = page === "setup";
  $("#setup-form").replaceChildren(...(setup ? [form(page, SETUP)] : []));
  $("#forms").replaceChildren(
    ...(setup ? [] : Object.entries(GROUPS).map((group) => form(...group))),
  );
}

export function drawSettings() {
  const { status, settings } = stick;
  const trial = status.wifi_trial;
  const state = trial && trial !== "connected" ? trial : status.wifi;
  const joined = state === "connected";
  const wifi = step(
    "wifi",
    state,
    status.address && text("on_network", status.ssid, status.address),
  );
  const broker = step("broker", status.broker);
  if ($("#wifi-state")) {
    fill("#wifi-state", wifi);
    fill("#broker-state", broker);
    fill("#version", `${status.health.version} · ${status.board}`);
  } else {
    const link = (host) => element("a", "http://" + host, { href: "http://" + host });
    fill("#setup-steps", [wifi, broker, step("meter", status.health.meter)]);
    const port = location.port && ":" + location.port;
    fill("#addresses", joined && [link(status.address + port), "·", link(settings.hostname + ".local")]);
    const arrived = joined && $("#arrival").hidden;
    $("#arrival").hidden = !joined;
    if (arrived) $("#progress").scrollIntoView();
  }
}

function onFile(input, take) {
  input.onchange = async () => {
    if (input.files[0]) await take(input.files[0]);
    input.value = "";
  };
}

onFile($("#restore"), (file) =>
  report($("#restored"), async () => {
    stick.settings = await api("backup", "POST", file);
    openSettings("settings");
    return "saved";
  }),
);

const restartBy = (...call) =>
  report($("#updated"), async () => {
    await api(...call);
    stick.restarting = true;
    return "restarting";
  });

onFile($("#update"), async (file) => {
  await restartBy("update", "POST", file, ({ loaded, total }) =>
    Object.assign($("#upload"), { hidden: false, max: total, value: loaded }),
  );
  $("#upload").hidden = true;
});

$("#restart").onclick = () => restartBy("restart", "POST");
