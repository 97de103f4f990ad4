import type { ISearchOptions } from "@xterm/addon-search";
import type { ITerminalOptions } from "@xterm/xterm";

function token(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** xterm draws from values and not from CSS, so the tokens are read for it. */
export function appearance(): Pick<ITerminalOptions, "theme" | "fontFamily"> {
  const hues = { red: "bad", green: "good", yellow: "attention", blue: "working" };
  const colours = Object.entries(hues).flatMap(([hue, name]) => [
    [hue, token(name)],
    [`bright${hue.charAt(0).toUpperCase()}${hue.slice(1)}`, token(name)],
  ]);
  return {
    fontFamily: token("font-code"),
    theme: {
      ...Object.fromEntries(colours),
      background: token("surface-sunken"),
      foreground: token("text"),
      brightBlack: token("text-dim"),
      cursor: token("text"),
      cursorAccent: token("surface-sunken"),
      selectionBackground: token("working"),
      selectionForeground: token("surface"),
      scrollbarSliderBackground: token("line-strong"),
    },
  };
}

export function matchColours(): ISearchOptions["decorations"] {
  const accent = token("accent");
  return {
    matchBackground: token("line-strong"),
    activeMatchBorder: accent,
    matchOverviewRuler: accent,
    activeMatchColorOverviewRuler: accent,
  };
}

/** Returns the function that stops listening. */
export function onThemeChange(listener: () => void): () => void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const chosen = new MutationObserver(listener);
  system.addEventListener("change", listener);
  chosen.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  return () => {
    system.removeEventListener("change", listener);
    chosen.disconnect();
  };
}
