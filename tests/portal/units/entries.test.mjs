import assert from "node:assert/strict";
import test from "node:test";
import { Question } from "../../../firmware/www/core/forms/form.js";
import { decimal, unambiguous } from "../../../firmware/www/core/forms/numbers.js";
import { CATALOGUE } from "../../../firmware/www/core/settings/catalogue.js";
import { brokerAddress, read, written } from "../../../firmware/www/core/settings/entries.js";
import {
  afterMove,
  companiesLike,
  ruleOf,
  tariffsOf,
} from "../../../firmware/www/core/settings/tariffs.js";
import { toTry } from "../../../firmware/www/core/settings/wifi.js";
import { chooseLanguage } from "../../../firmware/www/core/words.js";

const setting = (name) => (entry) => read(CATALOGUE[name].kind, entry, CATALOGUE[name].range).value;

function meanings(reader, entry) {
  try {
    reader(entry);
  } catch (failure) {
    assert.ok(failure instanceof Question);
    return failure.answers.map(([plain]) => reader(plain));
  }
  assert.fail(`${entry} raised no question`);
}

test("an entry with two meanings is asked about, and each answer has one", () => {
  assert.deepEqual(meanings(setting("tariff_steps"), "5,10"), [[5100], [5000, 10000]]);
  assert.deepEqual(meanings(setting("tariff_holidays"), "01-05"), [["05-01"], ["01-05"]]);
  assert.deepEqual(meanings(setting("tariff_target"), "500"), [500000, 500]);
  assert.deepEqual(meanings(setting("publish_every"), "1,000 s"), [1, 1000]);
  assert.deepEqual(meanings(setting("stream_port"), "2,001"), [2001]);
});

test("5,000 as a rate is asked about, and so are three decimals", () => {
  const rate = (entry) => unambiguous(entry, decimal);
  assert.deepEqual(meanings(rate, "5,000"), [5, 5000]);
  assert.deepEqual(meanings(rate, "22.382"), [22.382, 22382]);
  assert.deepEqual(["0,125", "4,9", "5000", "1234,567"].map(rate), [0.125, 4.9, 5000, 1234.567]);
});

test("what is shown of a stored value reads back as that value, in each language", () => {
  for (const language of ["nb", "sv", "en"]) {
    chooseLanguage([language]);
    for (const [name, value] of [
      ["tariff_steps", [2500]],
      ["tariff_steps", [2500, 5125, 100000]],
      ["tariff_target", 1234],
      ["tariff_target", 150000],
      ["tariff_holidays", ["01-06", "easter-2", "midsummer-eve"]],
      ["tariff_hours", [22, 6]],
      ["energy_scale", null],
    ]) {
      assert.deepEqual(setting(name)(written(CATALOGUE[name].kind, value)), value);
    }
  }
});

test("a broker's address brings its port and TLS, and a plain one brings neither", () => {
  const secure = { mqtt_host: "host", mqtt_tls: true, mqtt_port: 8883 };
  assert.deepEqual(brokerAddress("mqtts://host/"), secure);
  assert.deepEqual(brokerAddress(" host:1884"), { mqtt_host: "host", mqtt_port: 1884 });
  assert.deepEqual(brokerAddress("host"), { mqtt_host: "host" });
});

test("a network gets the password that was typed for it, and never another's", () => {
  const home = { wifi_ssid: "Home" };
  const mistyped = { wifi_ssid: "Cabn", wifi_password: "typed once" };
  const corrected = { wifi_ssid: "Cabin" };
  assert.deepEqual(toTry(home, mistyped, corrected), { ...mistyped, ...corrected });
  assert.deepEqual(toTry(home, {}, corrected), { ...corrected, wifi_password: "" });
  assert.deepEqual(toTry(home, mistyped, home), home);
  assert.deepEqual(toTry(home, {}, { ip_dns: "1.1.1.1" }), { ...home, ip_dns: "1.1.1.1" });
});

test("a country has its own tariffs, and a move turns off one from elsewhere", () => {
  const presets = { norway: { tariff_steps: [1] }, sweden_one_peak: { tariff_steps: [] } };
  assert.deepEqual(tariffsOf("SE", presets), ["no_tariff", "sweden_one_peak"]);
  assert.ok(tariffsOf("NO", presets).includes("elvia"));
  const off = { tariff_enabled: false, tariff_steps: [], grid_company: "" };
  assert.deepEqual(afterMove("SE", "elvia", presets), off);
  assert.deepEqual(afterMove("DK", "", presets), off);
  assert.deepEqual(afterMove("NO", "sweden_one_peak", presets), off);
  assert.deepEqual(afterMove("NO", "", presets), {});
  assert.equal(ruleOf("fagne", presets).tariff_steps[0], 5000);
});

test("a company brings its own rule, or none where the stick cannot follow it", () => {
  const presets = { norway: { tariff_peaks: 3 } };
  assert.equal(ruleOf("soraurdalenergi", presets).tariff_peaks, 1);
  assert.equal(ruleOf("fjellnett", presets).tariff_enabled, false);
  const steps = (day) => ruleOf("lysna", presets, day).tariff_steps.length;
  assert.deepEqual(["2026-07-31", "2026-08-01"].map(steps), [5, 6]);
  for (const company of tariffsOf("NO")) {
    const { tariff_steps = [] } = ruleOf(company, presets);
    assert.deepEqual(setting("tariff_steps")(written("steps", tariff_steps)), tariff_steps);
  }
});

test("a company is found by any part of its name, on any keyboard", () => {
  for (const typed of ["Føie AS", "foie", "FOEIE"])
    assert.deepEqual(companiesLike(typed), ["foie"]);
  assert.deepEqual(companiesLike("tensio sør"), ["tensio-ts"]);
  assert.deepEqual(companiesLike("bkk nett"), ["bkk"]);
  assert.equal(companiesLike("el")[0], "elinett");
  assert.deepEqual([companiesLike(" "), companiesLike("(")], [[], []]);
});
