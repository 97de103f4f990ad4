import { relative } from "node:path";
import { plural } from "../../../contract/format.ts";
import { liveRun, type Project } from "../../../kernel/project.ts";
import { renderViews, staleViews } from "../../../reports/render.ts";
import { type Finding, info, ok, problem, repairable } from "./finding.ts";

const RESTORE = "Restore .sf/sf.db from a backup, or move it aside to start afresh. Commits stay under refs/sf/.";

export function checkStore(project: Project, isQuick: boolean): Finding[] {
  const { store } = project;
  const size = plural(store.events.last()?.seq ?? 0, "event");
  const damage = isQuick ? null : damageIn(project);
  const findings = [
    damage
      ? problem(`sf.db is damaged: ${damage}`, RESTORE)
      : ok(`sf.db ${isQuick ? "opens" : "is intact"} (${size}).`),
  ];
  const last = store.runs.last();
  if (last?.endedAt === null && !liveRun(project)) {
    const text = `The last run (process ${last.pid}) ended without a word, as after a crash.`;
    findings.push(info(text, "Nothing is lost. Go on with: sf autonomous"));
  }
  return findings;
}

function damageIn({ store }: Project): string | null {
  const [first] = store.query<{ quick_check: string }>("PRAGMA quick_check(1)");
  if (first?.quick_check !== "ok") return first?.quick_check ?? "it cannot be checked.";
  const [orphan] = store.query<{ table: string; parent: string }>("PRAGMA foreign_key_check");
  return orphan ? `a row of ${orphan.table} refers to one that ${orphan.parent} lacks.` : null;
}

export function checkViews(project: Project, isQuick: boolean): Finding[] {
  if (liveRun(project)) return [ok("The run renders the Markdown views after each unit.")];
  if (project.store.milestones.count() === 0) return [];
  const [first, ...others] = staleViews(project, isQuick ? [] : undefined);
  if (!first) return [ok("The Markdown views match the store.")];
  const rest = others.length ? ` and ${plural(others.length, "other view")} do` : " does";
  return [
    repairable(`${relative(project.root, first)}${rest} not match the store.`, {
      text: "Render the views again.",
      run: () => renderViews(project),
    }),
  ];
}
