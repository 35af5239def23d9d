import assert from "node:assert/strict";
import test from "node:test";
import { Refusal } from "../../../firmware/www/core/api.js";
import { Form } from "../../../firmware/www/core/forms/form.js";

const plain = { control: "text", label: () => "" };

function make() {
  const layers = { stored: { a: "1", b: "2" }, pending: {} };
  const fields = { a: plain, b: plain };
  const form = new Form(
    "",
    fields,
    () => layers.stored,
    () => layers.pending,
  );
  return { form, layers };
}

test("a field shows what is typed, else what is on trial, else what is stored", () => {
  const { form, layers } = make();
  layers.pending = { a: "tried" };
  assert.deepEqual([form.entry("a"), form.entry("b")], ["tried", "2"]);
  form.type("a", "typed");
  layers.stored = { a: "other", b: "news" };
  assert.deepEqual([form.entry("a"), form.entry("b"), form.edited()], ["typed", "news", ["a"]]);
  form.type("a", "tried");
  assert.deepEqual(form.edited(), []);
});

test("what is typed during a save stays typed, even if it is the old value", async () => {
  const { form, layers } = make();
  form.type("a", "sent");
  form.type("b", "sent too");
  await form.save(async (values) => {
    form.type("a", "1");
    layers.stored = values;
  });
  assert.deepEqual([form.entry("a"), form.entry("b"), form.edited()], ["1", "sent too", ["a"]]);
});

test("a refusal keeps all that is typed, and is blamed on its field", async () => {
  const { form } = make();
  form.type("a", "fine");
  form.type("b", "wrong");
  await assert.rejects(form.save(() => Promise.reject(new Refusal(400, { field: "b" }))));
  assert.deepEqual([form.edited(), Object.keys(form.problems)], [["a", "b"], ["b"]]);
});

test("nothing is sent while a required field is empty", async () => {
  const { form } = make();
  form.type("b", "");
  await assert.rejects(
    form.save(() => assert.fail(), ["b"]),
    (failure) => "explain" in failure,
  );
  assert.equal(form.problems.b.explain(), "This must be filled in.");
});
