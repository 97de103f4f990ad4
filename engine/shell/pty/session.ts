import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { IPty } from "@lydell/node-pty";

/** Enough for a run typed in the terminal to store its ending. */
const GRACE_MS = 4000;
const LOOK_MS = 20;

/** Hangs up on all that runs in a terminal, background jobs too, and kills what is left after a while. */
export async function endSession(pty: IPty): Promise<void> {
  if (process.platform === "win32") return endConsole(pty);
  const members = process.platform === "linux" ? () => sessionMembers(pty.pid) : survivorsOn(pty);
  // A stopped job hears the hang-up only once it continues.
  for (const pid of members()) for (const name of ["SIGHUP", "SIGCONT"] as const) signal(pid, name);
  for (const deadline = Date.now() + GRACE_MS; Date.now() < deadline && members().length; ) await sleep(LOOK_MS);
  for (const pid of members()) signal(pid, "SIGKILL");
}

async function endConsole(pty: IPty): Promise<void> {
  const exited = new Promise((resolve) => pty.onExit(resolve));
  pty.kill();
  await Promise.race([exited, sleep(GRACE_MS)]);
}

function sessionMembers(leader: number): number[] {
  const isMember = (pid: number): boolean => {
    try {
      const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
      const [state, , , session] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
      // Just after the fork, the shell does not lead its session yet.
      return state !== "Z" && (Number(session) === leader || pid === leader);
    } catch {
      return false;
    }
  };
  return readdirSync("/proc").map(Number).filter(Number.isInteger).filter(isMember);
}

/** Without /proc, they are listed once, while they still have the terminal. */
function survivorsOn(pty: IPty): () => number[] {
  const terminal = basename((pty as unknown as { ptsName: string }).ptsName);
  const listed = spawnSync("ps", ["-o", "pid=", "-t", terminal], { encoding: "utf8" }).stdout?.match(/\d+/g) ?? [];
  const pids = [...new Set([pty.pid, ...listed.map(Number)])];
  return () => pids.filter((pid) => signal(pid, 0));
}

function signal(pid: number, name: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(pid, name);
  } catch {
    return false;
  }
}
