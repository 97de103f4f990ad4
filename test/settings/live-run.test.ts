import { expect, test } from "vitest";
import { tempProject } from "../support/project.ts";
import { bash, builds, gate, happyScript, T01 } from "../support/scripts.ts";

/** An autonomous run that is held in the first of its first task's two requests. */
async function heldRun(input = {}) {
  const first = gate(bash("echo working"));
  const project = await tempProject(happyScript(["alpha", "beta"], { [T01]: [first.step, builds("alpha")] }));
  const ended = project.build(input);
  await first.reached;
  const finish = () => {
    first.release();
    return ended;
  };
  return Object.assign(project, { finish });
}

test("a run takes a new model at its next request, and under assisted control stops after the unit", async () => {
  using project = await heldRun({ model: "local/scripted" });
  await project.sf("connect", { url: project.model.url, model: "second" });
  await project.sf("use", { model: "local/second", control: "assisted" });
  expect((await project.sf("status")).running.control).toBe("assisted");
  await project.finish();

  expect(project.model.requestsOf(T01).map(({ body }) => body.model)).toEqual(["scripted", "second"]);
  expect((await project.tasks()).map(({ status }) => status)).toEqual(["done", "todo"]);
  expect((await project.waiting()).kind).toBe("step");
});

test.each([
  [{ budget: 0.0001 }, "milestone_budget"],
  [{ permission: "restricted" }, "restricted profile"],
])("%o holds a run before its next request", async (choice, reason) => {
  using project = await heldRun();
  await project.sf("use", choice);

  expect((await project.finish()).message).toContain(reason);
  expect(project.model.requestsOf(T01)).toHaveLength(1);
});

test("a manual run that waits for permission goes on to the merge once it is made autonomous", async () => {
  using project = await tempProject(happyScript(), { preferences: { run_control: "manual" } });
  await project.sf("new-milestone", { intent: "Export some names" });
  const ended = project.sf("approve", {}, { canAsk: true });
  await expect.poll(async () => (await project.waiting()).kind, { timeout: 30_000 }).toBe("permission");

  await project.sf("use", { control: "autonomous" });

  expect((await ended).message).toContain("is merged");
  expect((await project.sf("status")).waits).toEqual([]);
});
