import { IS_MAC } from "../ui/platform.ts";

const IS_WINDOWS = navigator.platform.startsWith("Win");

export const FIND_KEYS = IS_MAC ? "⌘F" : "Ctrl+Shift+F";

export type Shortcut = "copy" | "paste" | "find" | "new" | "leave";

/** What a key means to the app. Every other key is the shell's. */
export function shortcutOf(
  event: Pick<KeyboardEvent, "key" | "code" | `${"ctrl" | "shift" | "alt" | "meta"}Key`>,
): Shortcut | null {
  const { code, ctrlKey, shiftKey, altKey, metaKey } = event;
  const key = event.key.toLowerCase();
  if (altKey) return null;
  if (key === "f6" && shiftKey) return "leave";
  if (ctrlKey && shiftKey && code === "Backquote") return "new";
  if (IS_WINDOWS && ctrlKey && key === "v") return "paste";
  if (!(IS_MAC ? metaKey : ctrlKey && shiftKey)) return null;
  return ({ c: "copy", v: "paste", f: "find" } as const)[key] ?? null;
}
