import { expect, test } from "vitest";
import { canFail } from "../../engine/gates/can-fail.ts";
import { judgePlan } from "../../engine/gates/plan-gate.ts";
import { planOf, slice, task } from "../support/scripts.ts";

const withTask = (extra: object) => planOf([slice("S01", [task("T01", "alpha", extra)])]);
const sound = [slice("S01", [task("T01", "alpha")])];

test("a sound plan passes, also with a dependency on another slice's task", () => {
  const later = slice("S02", [
    task("T02", "beta", { dependsOn: ["T01"] }),
    task("T03", "gamma", { dependsOn: ["S01/T01"] }),
  ]);
  expect(judgePlan(planOf([...sound, later]))).toBeNull();
});

test.each([
  ...["title", "purpose", "consumer", "contract", "failureBoundary"].map((field) => [
    `${field} is empty`,
    planOf(sound, { [field]: " " }),
  ]),
  ["evidence is empty", planOf(sound, { evidence: [] })],
  ["slices is empty", planOf([])],
  ["acceptance is empty", withTask({ acceptance: [""] })],
  ["verify is empty", withTask({ verify: [] })],
  ["cannot fail", withTask({ verify: ["npm test", "npm test || true"] })],
  ["unknown dependency T09", withTask({ dependsOn: ["T09"] })],
  ["unknown dependency S09", planOf([slice("S01", [], { dependsOn: ["S09"] })])],
  ["cycle: S01/T01 -> S01/T01", withTask({ dependsOn: ["T01"] })],
  [
    "cycle: S01 -> S02 -> S01",
    planOf([
      slice("S01", [task("T01", "a", { dependsOn: ["S02/T01"] })]),
      slice("S02", [task("T01", "b")], { dependsOn: ["S01"] }),
    ]),
  ],
  ["No slice owns requirement R001", planOf([slice("S01", [], { requirements: [] })])],
  ["unknown requirement R002", planOf([slice("S01", [], { requirements: ["R001", "R002"] })])],
  ["needs a rollback", planOf([slice("S01", [], { risk: "high" })])],
  ["used twice", planOf([...sound, slice("s01")])],
  ["must be up to 24 letters", planOf([slice("../S01")])],
  ["up to 50 slices", planOf(Array.from({ length: 51 }, (_, n) => slice(`S${n}`)))],
  ...["../x", "src/../../x", "/etc/x", "C:\\x", "..\\x", "~/x", ".git/config"].map((path) => [
    `${path} is outside`,
    withTask({ files: [path] }),
  ]),
])("a plan is refused with: %s", (fault, plan) => {
  expect(judgePlan(plan).findings.join("\n")).toContain(fault);
});

test.each([
  "",
  "true",
  ":",
  "/bin/true",
  "echo ok",
  "exit 0",
  "ls -la",
  "# npm test",
  "npm test || true",
  "npm test || echo failed",
  "npm test 2>&1 || :",
  "npm test; echo done",
  "npm test\nexit 0",
  "(npm test) || true",
  "npm test &",
  "true && echo ok",
  "echo a | true",
  "true || npm test",
  "bash -c 'npm test || true'",
  'node -e "process.exit(0)"',
  "FOO=1 true",
])("%j cannot fail", (command) => {
  expect(canFail(command)).toBe(false);
});

test.each([
  "npm test",
  "npm test && echo ok",
  "npm test | tail -5",
  "echo start; npm test",
  "npm test || exit 1",
  "! grep -q TODO a.js",
  "ls dist/a.js",
  "rm -f x || true; npm test",
  "set -e; npm test; echo ok",
  "grep -q 'a || true' file",
  'echo "$(node a.js)" | grep -q x',
  "npm test &&\n echo ok",
  "if grep -q x a; then exit 1; fi",
  "npm test || { echo no; exit 1; }",
  "node -e \"process.exit(require('./a') ? 0 : 1)\"",
  "npm test > log 2>&1",
  "npm test; code=$?; rm -f x; exit $code",
  'test "$(node a.js)" = 3',
  "[ -f a.js ]",
  "for f in a b; do node $f || exit 1; done",
])("%j can fail", (command) => {
  expect(canFail(command)).toBe(true);
});
