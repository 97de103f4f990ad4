import { expect, test } from "vitest";
import { blocksOf } from "../../renderer/tabs/agent/blocks.ts";
import { API_KEY, tempProject } from "../support/project.ts";
import { call, happyScript, plan, slice, task } from "../support/scripts.ts";
import { stream } from "./stream.ts";

const read = call("read", { path: "README.md" });
const attemptsOf = async (project) => (await project.sf("attempts", { milestone: "M001" })).attempts;

test("a reply can be read while it arrives, writes no events, and starts over when it breaks off", async () => {
  const [broken, whole] = [stream(), stream()];
  const tries = [broken, whole];
  const script = happyScript(["alpha"], { "plan-milestone": [(...args) => tries.shift().step(...args)] });
  using project = await tempProject(script, { model: { contextWindow: 32_000 } });
  const run = project.build({ autonomous: false });
  await broken.reached;
  const [{ id: turnId }] = await attemptsOf(project);
  const draft = () =>
    expect.poll(async () => (await project.sf("transcript", { turnId, from: 2 })).draft?.text, { timeout: 20_000 });
  const eventsBefore = (await project.events()).length;

  await broken.say("The key is ");
  await draft().toBe("The key is ");
  await broken.say(API_KEY);
  await draft().toBe("The key is [key hidden]");
  expect(await project.events()).toHaveLength(eventsBefore);
  await broken.breakOff();
  await draft().toBeUndefined();
  await whole.say("A plan.");
  await draft().toBe("A plan.");
  await whole.end([plan([slice("S01", [task("T01", "alpha")])])]);
  await run;

  expect(await project.sf("transcript", { turnId, from: 2 })).toMatchObject({
    entries: [{ position: 2, message: { text: "A plan." } }, { message: { text: "Accepted." } }],
    draft: null,
  });
  expect((await attemptsOf(project))[0].context).toEqual({ model: "local/scripted", tokens: 8000, window: 32_000 });
});

test("the last page of a transcript starts at a reply, and a model's window is 128,000 unless stated", async () => {
  const script = happyScript();
  script["plan-milestone"].unshift([read, read, read]);
  using project = await tempProject(script);
  await project.build({ autonomous: false });
  const [{ id: turnId, context, requests }] = await attemptsOf(project);

  const { entries, total } = await project.sf("transcript", { turnId, limit: 3 });

  expect([total, ...entries.map(({ position }) => position)]).toEqual([8, 2, 3, 4, 5, 6, 7]);
  expect([requests, context.window]).toEqual([2, 128_000]);
  await expect(project.sf("transcript", { turnId: "nope" })).rejects.toThrow('There is no attempt "nope"');
});

test("Markdown is cut between blocks, never inside a fence or a list item", () => {
  const blocks = ["# One\n", "````md\n```\n\nstill code\n````\n", "- item\n\n  more of it\n", "```\nopen\n\nfence"];
  expect(blocksOf(blocks.join("\n"))).toEqual(blocks);
});
