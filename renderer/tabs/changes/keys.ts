import type { KeyboardEvent } from "react";

const TAKES_TEXT = "dialog, select, textarea:not(.inputarea), input:not([type=checkbox])";

/** The letter of a one-key shortcut, or null while the key is part of something else, such as typing. */
export function shortcutOf({ key, ctrlKey, metaKey, altKey, target }: KeyboardEvent): string | null {
  const isTyping = target instanceof Element && target.closest(TAKES_TEXT) !== null;
  return key.length !== 1 || ctrlKey || metaKey || altKey || isTyping ? null : key.toLowerCase();
}

export function isSubmitKey({ key, ctrlKey, metaKey }: KeyboardEvent): boolean {
  return key === "Enter" && (ctrlKey || metaKey);
}
