import { lstatSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { isInside } from "../config/paths.ts";
import { destructivePart } from "./command-policy.ts";
import type { Access, ToolContext } from "./tool.ts";

const MAX_LINK_HOPS = 40;

/** Why the permission profile forbids this, or null if it allows it. */
export function refusalOf(access: Access, { root, profile }: Pick<ToolContext, "root" | "profile">): string | null {
  if (profile === "unrestricted") return null;
  if (profile === "restricted" && access.kind !== "read") return "the restricted profile only reads and plans.";
  if (access.kind === "run") return destructivePart(access.command, root);

  const realRoot = realpathSync.native(root);
  const target = destinationOf(resolve(root, access.path));
  if (!isInside(realRoot, target)) {
    return profile === "trusted" ? null : `${access.path} is outside the worktree. Use paths relative to it.`;
  }
  const isGit = /(^|[\\/])\.git([\\/]|$)/i.test(relative(realRoot, target));
  return isGit && access.kind === "write" ? "only SF writes to git." : null;
}

/** Where a write would end up, through links, also those whose target does not exist yet. */
function destinationOf(path: string, hops = 0): string {
  if (dirname(path) === path || hops > MAX_LINK_HOPS) return path;
  const direct = join(destinationOf(dirname(path), hops), basename(path));
  const stats = lstatSync(direct, { throwIfNoEntry: false });
  if (stats?.isSymbolicLink()) return destinationOf(resolve(dirname(direct), readlinkSync(direct)), hops + 1);
  return stats ? realpathSync.native(direct) : direct;
}
