import assert from "node:assert/strict";
import test from "node:test";
import { Fetched } from "../../../firmware/www/core/fetched.js";

const turn = () => new Promise(setImmediate);
const never = () => new Promise(() => {});

test("another subject drops the value at once, and another edition does not", async () => {
  const source = new Fetched();
  source.want("May", 1, async () => "first");
  await turn();
  assert.equal(source.want("May", 1, assert.fail).current, true);
  assert.deepEqual([source.want("May", 2, never).value, source.current], ["first", false]);
  assert.equal(source.want("June", 2, never).value, undefined);
});

test("a late answer about an earlier subject is ignored, and its work is stopped", async () => {
  const source = new Fetched();
  let [proceed, steps] = [undefined, 0];
  source.want("May", 1, async (progress) => {
    await new Promise((resolve) => {
      proceed = resolve;
    });
    progress(0.5);
    steps += 1;
  });
  source.want("June", 1, async () => "June's");
  await turn();
  proceed();
  await turn();
  assert.deepEqual([source.value, source.failure, steps], ["June's", undefined, 0]);
});

test("a value is stale within ten seconds of silence, and a failure is tried again", async (t) => {
  t.mock.timers.enable({ apis: ["Date"], now: 1e6 });
  const source = new Fetched(1500);
  const draw = async (load) => {
    source.want("", "", load);
    await turn();
  };
  await draw(async () => 1);
  const stale = [];
  for (let second = 1; second <= 9; second += 1) {
    t.mock.timers.tick(1000);
    await draw(() => Promise.reject(new Error("away")));
    stale.push(source.stale);
  }
  assert.deepEqual([stale[4], stale[8], source.value], [false, true, 1]);
  t.mock.timers.tick(2000);
  await draw(async () => 2);
  assert.deepEqual([source.stale, source.failure, source.value], [false, undefined, 2]);
});
