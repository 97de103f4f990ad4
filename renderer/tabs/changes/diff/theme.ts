import { editor } from "monaco-editor/editor";

const CLEAR = "#00000000";

/** Gives Monaco the page's colours, now and whenever the system or the person changes them. */
export function followTheme(): void {
  applyTheme();
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", applyTheme);
  new MutationObserver(applyTheme).observe(document.documentElement, { attributeFilter: ["data-theme"] });
}

function applyTheme(): void {
  const [surface = "", sunken = "", line = "", text = "", dim = "", good = "", bad = "", attention = "", working = ""] =
    ["surface", "surface-sunken", "line-strong", "text", "text-dim", "good", "bad", "attention", "working"].map(
      tokenColour,
    );
  const tokens = {
    "": text,
    comment: dim,
    keyword: working,
    tag: working,
    string: good,
    regexp: good,
    number: attention,
    type: attention,
  };
  editor.defineTheme("sf", {
    // Colours in hex sort by their red, which is enough to tell a dark page.
    base: surface < text ? "vs-dark" : "vs",
    inherit: false,
    rules: Object.entries(tokens).map(([token, foreground]) => ({ token, foreground })),
    colors: {
      "editor.background": surface,
      "editor.foreground": text,
      "editor.lineHighlightBorder": line,
      "editor.selectionBackground": `${working}40`,
      "editorLineNumber.foreground": dim,
      "editorLineNumber.activeForeground": text,
      "editorWidget.background": sunken,
      "diffEditor.insertedLineBackground": `${good}14`,
      "diffEditor.insertedTextBackground": `${good}14`,
      "diffEditor.removedLineBackground": `${bad}14`,
      "diffEditor.removedTextBackground": `${bad}14`,
      "diffEditor.diagonalFill": `${line}60`,
      "diffEditor.border": line,
      "diffEditor.unchangedRegionBackground": sunken,
      "diffEditor.unchangedRegionForeground": dim,
      "diffEditor.unchangedRegionShadow": CLEAR,
      "diffEditor.unchangedCodeBackground": CLEAR,
      "scrollbarSlider.background": `${line}99`,
      focusBorder: working,
      ...Object.fromEntries([1, 2, 3].map((depth) => [`editorBracketHighlight.foreground${depth}`, text])),
    },
  });
  editor.setTheme("sf");
}

/** Monaco takes only hex, and a token may be written in any way, so the browser resolves it. */
function tokenColour(name: string): string {
  const probe = document.body.appendChild(document.createElement("span"));
  probe.style.color = `var(--${name})`;
  const channels = getComputedStyle(probe).color.match(/\d+/g) ?? [];
  probe.remove();
  return `#${channels
    .slice(0, 3)
    .map((channel) => Number(channel).toString(16).padStart(2, "0"))
    .join("")}`;
}
