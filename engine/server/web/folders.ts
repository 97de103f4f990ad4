import { existsSync, readdirSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import type { FolderListing } from "../../contract/browser.ts";
import { messageOf, SfError } from "../../contract/errors.ts";

const MAX_LISTED = 500;

/** A folder as a person types it, where `~` is their home. */
export function folderAt(typed: string, env: NodeJS.ProcessEnv): string {
  const home = env.HOME || homedir();
  const path = resolve(home, typed.replace(/^~(?=$|[\\/])/, "."));
  if (!isFolder(path)) throw new SfError(`There is no folder ${path}.`, "Check the path.");
  return path;
}

/** A browser's own picker never tells a path, so the page browses through this. */
export function listFolders(path: string): FolderListing {
  const names = namesIn(path)
    .filter((name) => !name.startsWith(".") && isFolder(join(path, name)))
    .sort((a, b) => a.localeCompare(b));
  return {
    path,
    parent: dirname(path) === path ? null : dirname(path),
    folders: names
      .slice(0, MAX_LISTED)
      .map((name) => ({ name, path: join(path, name), isRepository: existsSync(join(path, name, ".git")) })),
    omitted: Math.max(0, names.length - MAX_LISTED),
  };
}

function namesIn(path: string): string[] {
  try {
    return readdirSync(path);
  } catch (error) {
    throw new SfError(`${path} cannot be read: ${messageOf(error)}.`, "Choose another folder.");
  }
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
