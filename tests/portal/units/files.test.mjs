import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import test from "node:test";
import { checkBundle, readBackup } from "../../../firmware/www/settings/files.js";

const verdict = (reading) =>
  reading.then(
    () => "taken",
    (problem) => problem.explain(),
  );
const ofBackup = (bytes) => verdict(readBackup(new Blob([bytes])));

test("a backup that is cut anywhere is called so, whichever key comes first", async () => {
  const [mark, settings] = ['"hanstick_backup": 1', '"settings": {"wifi_ssid": "Blåbær"}'];
  for (const whole of [`{${mark}, ${settings}}`, `{${settings}, ${mark}}`].map((one) =>
    Buffer.from(one),
  )) {
    assert.equal(await ofBackup(whole), "taken");
    for (let size = 1; size < whole.length; size += 1) {
      assert.match(await ofBackup(whole.subarray(0, size)), /cut short/);
    }
  }
});

test("any other file is called no backup", async () => {
  const noise = (seed) => createHash("shake256", { outputLength: 3000 }).update(`${seed}`).digest();
  const others = ["", "null", "[1]", '{"name": "other"}', "Ã¥ notes"];
  for (const bytes of [...others, ...Array.from({ length: 50 }, (_, seed) => noise(seed))]) {
    assert.match(await ofBackup(bytes), /not a hanstick backup/);
  }
});

test("a bundle that is cut in its manifest is damaged, and another file is none", async () => {
  const ofBundle = (text) => verdict(checkBundle(new Blob([text])));
  assert.match(await ofBundle("hanstick-bundle 1\n08 0001"), /cut short/);
  assert.match(await ofBundle("PK"), /not a hanstick update/);
});
