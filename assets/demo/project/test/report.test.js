import assert from "node:assert/strict";
import { test } from "node:test";
import { run } from "../src/cli.js";
import { parseSheet } from "../src/sheet.js";

test("the report lists the busiest project first", () => {
  assert.match(run(["report", "examples/march.txt"]), /^Website +9\.50 h\n/);
});

test("--from leaves out earlier entries", () => {
  assert.equal(run(["report", "examples/march.txt", "--from", "2026-03-05"]), "Support    1.25 h\n");
});

test("a line that is no entry is refused by its number", () => {
  assert.throws(() => parseSheet("# fine\nnonsense"), /line 2/);
});
