import type { AuditEvent, CheckPurpose } from "./events.ts";
import { formatDuration, formatUsd, oneLine, plural, shortCommit } from "./format.ts";

const CHECK_CONTEXT: Partial<Record<CheckPurpose, string>> = {
  baseline: " before this work",
  "without-change": " without the change",
  landing: " on the result to be merged",
};

/** One event in words, for progress lines, `sf logs` and the window. */
export function describeEvent({ type, payload }: AuditEvent): string {
  switch (type) {
    case "run.started":
      return `Run started (${payload.control}, process ${payload.pid})`;
    case "run.notice":
      return payload.text;
    case "run.halt-requested":
      return `Asked to ${payload.request}`;
    case "run.finished":
      return `Run ended (${payload.status}): ${oneLine(payload.message, 160)}`;
    case "milestone.created":
      return `${payload.milestone} created: ${payload.title}`;
    case "milestone.planned":
      return `Planned "${payload.title}": ${plural(payload.slices, "slice")}, ${plural(payload.tasks, "task")}`;
    case "milestone.validated":
      return `Verdict: ${payload.verdict}`;
    case "milestone.discarded":
      return `${payload.milestone} discarded`;
    case "plan.changed":
      return `The plan of ${payload.subject} changed: ${oneLine(payload.reason, 160)}`;
    case "unit.started":
      return `${payload.unitId} ${payload.title}${payload.resumed ? " (resumed)" : ""}`;
    case "unit.finished":
      return `${payload.unitType} ${payload.unitId}: ${payload.status}`;
    case "task.status":
      return `${payload.task} is ${payload.status}`;
    case "task.completed":
      return `${payload.proof}: ${payload.reason}`;
    case "wait.opened":
      return `Waiting (${payload.kind}): ${oneLine(payload.text, 160)}`;
    case "wait.resolved":
      return `Resolved (${payload.kind}): ${oneLine(payload.answer, 160)}`;
    case "model.requested":
      return `Request ${payload.request} to ${payload.model}`;
    case "model.retrying":
      return `${oneLine(payload.error, 160)}; trying again in ${formatDuration(payload.waitMs)}`;
    case "model.replied":
      return `Reply after ${formatDuration(payload.durationMs)}: ${payload.text || payload.calls.join(", ")}`;
    case "cost.recorded": {
      const price = payload.usd === null ? "unpriced" : formatUsd(payload.usd);
      return `${plural(payload.usage.input, "token")} in, ${payload.usage.output} out, ${price}`;
    }
    case "policy.decided":
      return `${payload.allowed ? "Allowed" : "Refused"} ${payload.tool} ${payload.subject}: ${payload.reason}`;
    case "tool.started":
      return `${payload.tool} ${payload.subject}`.trim();
    case "tool.finished":
      return `${payload.tool} ${payload.isError ? "failed" : "finished"} in ${formatDuration(payload.durationMs)}`;
    case "gate.judged":
      return `${payload.gate} gate, ${payload.outcome}: ${oneLine(payload.rationale, 160)}`;
    case "test.started":
      return `Running ${oneLine(payload.command, 100)}${CHECK_CONTEXT[payload.purpose] ?? ""}`;
    case "test.finished": {
      const result = `${payload.passed ? "passes" : "fails"}${CHECK_CONTEXT[payload.purpose] ?? ""}`;
      return `${oneLine(payload.command, 100)} ${result} (${formatDuration(payload.durationMs)})`;
    }
    case "git.worktree-ready":
      return `Worktree ready at ${payload.path}`;
    case "git.committed":
      return `Committed ${shortCommit(payload.commit)} for ${payload.subject}`;
    case "git.merged":
      return `Merged into ${payload.branch} as ${shortCommit(payload.commit)}`;
  }
}
