import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { OPTIONS } from "../src/cli.js";

test("the README explains every option", () => {
  const readme = readFileSync("README.md", "utf8");
  const missing = Object.keys(OPTIONS).filter((name) => !readme.includes(`--${name}`));
  assert.deepEqual(missing, []);
});
