import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { readTestOutput, withoutPasses } from "../../engine/gates/test-output.ts";
import { scratchFolder, writeFiles } from "../support/scratch.ts";

function outputOf(args: string[], files: Record<string, string>) {
  using folder = scratchFolder();
  writeFiles(folder.path, files);
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("VITEST")));
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder.path, env, encoding: "utf8" });
  return stripVTControlCharacters(stdout + stderr);
}

const THREE_TESTS =
  'test("good", () => {});\ntest("bad one", () => { throw new Error("boom"); });\ntest.skip("later", () => {});\n';

test.each(["tap", "spec"])("node:test's real %s output gives the count and the failing names", (reporter) => {
  const files = { "a.test.mjs": `import { test } from "node:test";\n${THREE_TESTS}`, "empty.test.mjs": "" };
  const output = outputOf(["--test", `--test-reporter=${reporter}`], files);

  const { ran, failing } = readTestOutput(output);
  expect([ran, new Set(failing)]).toEqual([2, new Set(["bad one"])]);
  expect(withoutPasses(output)).toMatch(/^(?![\s\S]*good)[\s\S]*boom/);
});

test("vitest's real output gives the count and the failing names", () => {
  const vitest = join(import.meta.dirname, "../../node_modules/vitest/vitest.mjs");
  const output = outputOf([vitest, "run", "--globals"], { "a.test.mjs": THREE_TESTS });

  expect(readTestOutput(output)).toEqual({ ran: 2, failing: ["a.test.mjs > bad one"] });
});

// Written after each runner's format; these runners are not installed for the tests.
test.each([
  [
    "jest",
    "FAIL src/a.test.js\n  ● sum › adds\n\n  ● Console\nTests:       1 failed, 2 skipped, 3 passed, 6 total\n",
    4,
    ["sum › adds"],
  ],
  ["jest, all skipped", "Tests:       2 skipped, 2 total\n", 0, []],
  ["mocha", "  2 passing (8ms)\n  1 failing\n\n  1) sum\n       adds:\n     AssertionError: no\n", 3, ["sum adds"]],
  ["bun", "(fail) sum > adds [0.20ms]\n 2 pass\n 1 fail\nRan 3 tests across 1 file. [9.00ms]\n", 3, ["sum > adds"]],
  [
    "pytest",
    "FAILED tests/test_a.py::test_x[1] - assert 1 == 2\n===== 1 failed, 2 passed, 1 skipped in 0.12s =====\n",
    3,
    ["tests/test_a.py::test_x[1]"],
  ],
  ["pytest -q, all skipped", "ss\n2 skipped in 0.01s\n", 0, []],
  [
    "unittest",
    "FAIL: test_x (t.Case.test_x)\nRan 3 tests in 0.001s\n\nFAILED (failures=1, skipped=1)\n",
    2,
    ["test_x (t.Case.test_x)"],
  ],
  [
    "cargo",
    "test a::adds ... FAILED\ntest result: FAILED. 2 passed; 1 failed; 1 ignored\ntest result: ok. 0 passed; 0 failed\n",
    3,
    ["a::adds"],
  ],
  ["go", "--- FAIL: TestAdd (0.00s)\nFAIL\tx/a\t0.002s\nok  \tx/b\t0.001s\n", 2, ["TestAdd"]],
  ["go, no match", "ok  \tx/a\t0.001s [no tests to run]\n?   \tx/b\t[no test files]\n", 0, []],
])("%s output is read", (_runner, output, ran, failing) => {
  expect(readTestOutput(output)).toEqual({ ran, failing });
});

test("a linter's output is not taken for a test run", () => {
  expect(readTestOutput("src/a.js\n  1:1  error  Unexpected var\n\n✖ 1 problem (1 error, 0 warnings)\n")).toBeNull();
});
