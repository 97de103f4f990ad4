// Showing and hiding the panel, and where the keyboard goes when that happens.
import { useApp } from "../state/store.ts";

const OPEN_KEY = "sf.terminal.open";

let focusedBefore: Element | null = null;
let isFocusDue = false;

if (sessionStorage.getItem(OPEN_KEY) === "true") useApp.setState({ isTerminalOpen: true });

useApp.subscribe(({ isTerminalOpen }, before) => {
  if (isTerminalOpen === before.isTerminalOpen) return;
  sessionStorage.setItem(OPEN_KEY, String(isTerminalOpen));
  isFocusDue = isTerminalOpen;
  if (isTerminalOpen) focusedBefore = document.activeElement;
  else if (focusedBefore instanceof HTMLElement && document.activeElement?.closest(".terminal-panel")) {
    focusedBefore.focus();
  }
});

/** Asks that the next terminal to be shown gets the keyboard. One that comes with a change of project does not. */
export function requestFocus(): void {
  isFocusDue = true;
}

export function takeFocusRequest(): boolean {
  const wasDue = isFocusDue;
  isFocusDue = false;
  return wasDue;
}

export function hidePanel(): void {
  useApp.setState({ isTerminalOpen: false });
}

/** Returns the function that stops listening. */
export function toggleOnShortcut(): () => void {
  const toggle = (event: KeyboardEvent): void => {
    if (!event.ctrlKey || event.shiftKey || event.altKey || (event.code !== "Backquote" && event.key !== "`")) return;
    event.preventDefault();
    event.stopPropagation();
    useApp.setState(({ isTerminalOpen }) => ({ isTerminalOpen: !isTerminalOpen }));
  };
  // While capturing, so that it comes before the terminal, which takes every key.
  window.addEventListener("keydown", toggle, true);
  return () => window.removeEventListener("keydown", toggle, true);
}
