import { spawnSync } from "node:child_process";

/** A process that has ended but was not reaped yet, as in a container with no init, counts as ended. */
export function isAlive(pid: number) {
  const state = spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" }).stdout.trim();
  return state !== "" && !state.startsWith("Z");
}
