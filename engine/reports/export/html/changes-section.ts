import type { ChangedFile } from "../changes.ts";
import { linesText } from "../report.ts";
import { type Content, html } from "./markup.ts";

const LINE_CLASSES: Record<string, string> = { "+": "added", "-": "removed", "@": "dim" };

export function changesSection(changes: readonly ChangedFile[] | null): Content {
  if (!changes) return html`<p class="dim">The repository no longer has these commits.</p>`;
  if (changes.length === 0) return html`<p class="dim">No change has been accepted yet.</p>`;
  return html`<div class="files">${changes.map(file)}</div>`;
}

function file(change: ChangedFile): Content {
  const heading = html`<code>${change.path}</code><span class="dim end">${linesText(change)}</span>`;
  if (change.patch === null) return html`<div class="file">${heading}</div>`;
  const lines = change.patch
    .split("\n")
    .map((line) => html`<span class="${LINE_CLASSES[line[0] ?? ""]}">${line}</span>`);
  return html`<details><summary class="file">${heading}</summary><pre>${lines}</pre></details>`;
}
