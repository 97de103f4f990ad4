import { lstatSync } from "node:fs";
import { join } from "node:path";

const MAX_NEW_FILE_BYTES = 20 * 1024 * 1024;
const SECRET_FILE = /(^|\/)(\.env(\.(?!example$|sample$|template$)[\w.]+)?|id_(rsa|ecdsa|ed25519))$/;

/** Installed packages and tool caches. New files in them are never work, whatever .gitignore says. */
export const TOOL_FOLDERS = [
  "node_modules",
  ".venv",
  "__pycache__",
  ".pytest_cache",
  ".mypy_cache",
  ".ruff_cache",
  ".sf",
];

/** Why a new file stays out of commits, or null if it belongs in them. */
export function reasonToHoldOut(root: string, path: string): string | null {
  if (path.endsWith("/")) return "it is a git repository of its own";
  if (SECRET_FILE.test(path)) return "it may hold secrets";
  const size = lstatSync(join(root, path), { throwIfNoEntry: false })?.size ?? 0;
  return size > MAX_NEW_FILE_BYTES ? "it is larger than 20 MB" : null;
}
