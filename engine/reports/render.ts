import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { recall } from "../knowledge/memory.ts";
import { loadState } from "../plan/state.ts";
import { mirrorEvents } from "../store/audit.ts";
import type { Store } from "../store/store.ts";
import { milestoneViews } from "./milestone-views.ts";
import { decisionsView, requirementsView, roadmapView, stateView } from "./project-views.ts";

const NOTICE = "<!-- Rendered by SF from sf.db. Edits here are overwritten, and never read. -->";
const ALL = -1;

/** Brings the Markdown views and the JSONL log in `.sf/` up to date; of the milestones' folders, `only` or all. */
export function renderViews({ store, sfDir }: { store: Store; sfDir: string }, only?: readonly string[]): void {
  const state = loadState(store, "all");
  const decisions = {
    decision: recall(store, "decision", ALL),
    assumption: recall(store, "assumption", ALL),
    lesson: recall(store, "lesson", ALL),
  };
  writeView(join(sfDir, "STATE.md"), stateView(state, store.spending()));
  writeView(join(sfDir, "ROADMAP.md"), roadmapView(state));
  writeView(join(sfDir, "REQUIREMENTS.md"), requirementsView(state));
  writeView(join(sfDir, "DECISIONS.md"), decisionsView(decisions));

  for (const milestone of state.milestones.filter(({ id }) => !only || only.includes(id))) {
    const folder = join(sfDir, "milestones", milestone.id);
    const current = new Set<string>();
    for (const [name, text] of milestoneViews(milestone, store.notes.all({ milestoneId: milestone.id }))) {
      if (text === null) continue;
      current.add(join(folder, name));
      writeView(join(folder, name), text);
    }
    for (const path of filesUnder(folder)) if (!current.has(path) && isRendered(path)) rmSync(path, { force: true });
  }
  mirrorEvents(store, join(sfDir, "audit", "events.jsonl"));
}

function writeView(path: string, text: string): void {
  const content = `${NOTICE}\n\n${text}\n`;
  if (existsSync(path) && readFileSync(path, "utf8") === content) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

function isRendered(path: string): boolean {
  return path.endsWith(".md") && readFileSync(path, "utf8").startsWith(NOTICE);
}

function filesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesUnder(join(folder, entry.name)) : [join(folder, entry.name)],
  );
}
