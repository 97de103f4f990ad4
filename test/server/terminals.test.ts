import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { MAX_TERMINALS } from "../../engine/contract/terminal.ts";
import { Host } from "../../engine/server/host.ts";
import { serve } from "../../engine/server/requests.ts";
import { Output, REPLAY_CHARACTERS, UNREAD_CHARACTERS } from "../../engine/server/terminals/output.ts";
import { isAlive } from "../support/processes.ts";
import { tempProject } from "../support/project.ts";
import { happyScript } from "../support/scripts.ts";

const unixTest = test.skipIf(process.platform === "win32");

function hostOf(project, env = {}) {
  const updates = [];
  const host = new Host({ ...project.env, SHELL: "/bin/bash", ...env }, (update) => updates.push(update));
  host.open(project.root);
  const request = (action: string, input: object) => serve(host, { type: "terminal", action, input });
  const opening = (extra = {}) =>
    request("open", { root: project.root, milestoneId: null, columns: 200, rows: 24, ...extra });
  const open = async (extra = {}) => {
    const { id } = (await opening(extra)).value;
    let offset = 0;
    const type = (text: string) => request("write", { id, text });
    /** Reads on until the output matches. */
    const until = async (pattern: RegExp) => {
      for (let seen = ""; ; ) {
        const { text, next, exitCode } = (await request("read", { id, offset })).value;
        [seen, offset] = [seen + text, next];
        const match = pattern.exec(seen);
        if (match) return match;
        if (exitCode !== null) throw new Error(`The shell ended without ${pattern}:\n${seen}`);
      }
    };
    const run = async (command: string) => {
      await type(`echo "<$((1+1))"; ${command}; echo "$((2+1))>"\r`);
      return (await until(/<2\r\n(.*)3>/s))[1].replaceAll("\r", "").trim();
    };
    return { id, type, until, run, close: () => request("close", { id }) };
  };
  return { request, opening, open, updates, [Symbol.asyncDispose]: () => host.close() };
}

const refusal = (text: string) => ({
  ok: false,
  problem: { message: expect.stringContaining(text), remedy: expect.any(String) },
});

unixTest(
  "a terminal has the person's keys and its size, none of npm's or the app's variables, and sf without Node",
  async () => {
    using project = await tempProject();
    const app = { npm_lifecycle_event: "start", npm_config_prefix: "/x", ELECTRON_RUN_AS_NODE: "1", TMUX: "x" };
    await using host = hostOf(project, { ...app, OPENAI_API_KEY: "sk-the-person's-own" });
    const terminal = await host.open();

    expect(await terminal.run("pwd")).toBe(project.root);
    expect(await terminal.run("echo $OPENAI_API_KEY $npm_config_prefix $ELECTRON_RUN_AS_NODE $TMUX")).toBe(
      "sk-the-person's-own",
    );
    await host.request("resize", { id: terminal.id, columns: 151, rows: 37 });
    expect(await terminal.run("stty size")).toBe("37 151");
    expect(await terminal.run('PATH="$SF_HOME/bin" sf --version')).toMatch(/^\d+\.\d+\.\d+$/);
    expect(await terminal.run("command -v sf")).toBe(join(project.env.SF_HOME, "bin/sf"));
  },
);

unixTest("sf typed in a milestone's worktree acts on the project, whose host hears of it", async () => {
  using project = await tempProject(happyScript());
  await project.sf("new-milestone", { intent: "Export some names" });
  const { worktree } = await project.milestone();
  await using host = hostOf(project);
  const terminal = await host.open({ milestoneId: "M001" });

  expect(await terminal.run("pwd")).toBe(worktree);
  expect(await terminal.run("mkdir deep; cd deep; sf status")).toContain("Export some names");
  expect(existsSync(join(worktree, ".sf/sf.db"))).toBe(false);
  await terminal.run("sf discard M001");
  await expect.poll(() => host.updates.some(({ type }) => type === "events")).toBe(true);
  expect((await project.milestone()).status).toBe("discarded");
  expect(await host.opening({ milestoneId: "M001" })).toEqual(refusal("M001 has no worktree"));
});

test("a worktree leads back to a project that is itself a linked worktree, and says so if that is gone", async () => {
  using project = await tempProject(happyScript());
  const folder = join(project.outside, "linked");
  project.git("worktree", "add", "--quiet", "-b", "side", folder);
  await project.sf("new-milestone", { intent: "Export some names" }, { folder });
  const [{ worktree }] = (await project.sf("status", {}, { folder })).milestones;

  expect((await project.sf("status", {}, { folder: worktree })).root).toBe(folder);
  rmSync(join(folder, ".sf"), { recursive: true });
  await expect(project.sf("status", {}, { folder: worktree })).rejects.toThrow("its project was not found");
});

test("a terminal opens only in an open project or a milestone, never at a path", async () => {
  using project = await tempProject();
  await using host = hostOf(project);

  expect(await host.opening({ root: project.outside })).toEqual(refusal("not open"));
  expect(await host.opening({ milestoneId: "../.." })).toEqual(refusal("milestone id"));
  expect(await host.opening({ columns: 0 })).toEqual(refusal("columns"));
  expect(await host.request("write", { id: 7, text: "ls\r" })).toEqual(refusal("closed"));
});

unixTest("a long paste and a flood both pass whole, Ctrl-C stops yes, and the exit code is told", async () => {
  using project = await tempProject();
  await using host = hostOf(project);
  const terminal = await host.open();

  const lines = (await terminal.run("seq 40000")).split("\n");
  expect(lines).toEqual(Array.from({ length: 40_000 }, (_, at) => String(at + 1)));

  await terminal.type("echo go$((1)); tee pasted\r");
  await terminal.until(/go1/);
  const part = `${"é".repeat(59)}\n`.repeat(500);
  for (let n = 0; n < 5; n++) await terminal.type(part);
  await expect.poll(() => project.has("pasted") && project.read("pasted") === part.repeat(5)).toBe(true);
  await terminal.type("\x04yes\r");
  await terminal.until(/(y\r\n){1000}/);
  await terminal.type("\x03");
  await terminal.until(/[$#] $/);
  await terminal.type("exit 3\r");
  const ending = async () => (await host.request("read", { id: terminal.id, offset: 2 ** 40 })).value.exitCode;
  await expect.poll(ending).toBe(3);
});

test("unread output holds the program back, and a replay is bounded and marked as one", async () => {
  let asked = 0;
  const output = new Output(() => asked++);
  const batch = "y\n".repeat(UNREAD_CHARACTERS / 4);
  output.add(batch);
  output.add(batch);
  expect(asked).toBe(1);
  const first = await output.read(0);
  expect(first).toMatchObject({ text: batch.slice(0, first.next), isReplay: false });
  expect(asked).toBe(2);
  expect(await output.read(0)).toEqual({ ...first, isReplay: true });

  for (let n = 0; n < 100; n++) output.add(batch);
  output.finish(0);
  let replayed = "";
  for (let read = { next: 0, exitCode: null }; read.exitCode === null; replayed += read.text) {
    read = await output.read(read.next);
  }
  expect(replayed.length).toBeLessThanOrEqual(REPLAY_CHARACTERS);
  expect(replayed.length).toBeGreaterThan(REPLAY_CHARACTERS / 2);
});

test.runIf(process.platform === "linux")(
  "50 terminals leave no descriptor or process, and none is lent out",
  async () => {
    using project = await tempProject();
    await using host = hostOf(project, { SHELL: "/bin/sh" });
    const descriptors = () => readdirSync("/proc/self/fd").length;
    await (await host.open()).close();
    const before = descriptors();
    const pids: number[] = [];

    for (const count of [MAX_TERMINALS, MAX_TERMINALS, 50 - 2 * MAX_TERMINALS]) {
      const terminals = await Promise.all(Array.from({ length: count }, () => host.open()));
      if (count === MAX_TERMINALS) expect(await host.opening()).toEqual(refusal("limit"));
      expect(execFileSync("ls", ["-l", "/proc/self/fd/"], { encoding: "utf8" })).not.toContain("ptmx");
      for (const [at, terminal] of terminals.entries()) {
        const job = count < MAX_TERMINALS && at === 0 ? "(trap '' HUP; exec sleep 600)" : "sleep 600";
        await terminal.type(`${job} & echo pids $PPID $$ $!\r`);
        pids.push(...(await terminal.until(/pids (\d+) (\d+) (\d+)\r/)).slice(1).map(Number));
      }
      await Promise.all(terminals.map(({ close }) => close()));
    }

    expect(new Set(pids).size).toBe(150);
    await expect.poll(() => pids.filter((pid) => existsSync(`/proc/${pid}`) && isAlive(pid))).toEqual([]);
    await expect.poll(descriptors).toBeLessThanOrEqual(before);
    expect((await host.request("list", { root: project.root })).value).toEqual([]);
  },
);
