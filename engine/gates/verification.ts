import type { Workspace } from "../git/workspace.ts";
import type { Finding } from "../plan/notes.ts";
import type { CheckRow } from "../store/store.ts";
import type { Work } from "./artifacts.ts";
import { type CheckRunner, describeCheck, isRed } from "./check-runner.ts";
import { type Failure, failure } from "./failure.ts";
import { type ProofResult, prove } from "./proof.ts";
import { compareWithStart } from "./regressions.ts";

export type Verification = Failure | ({ kind: "verified"; findings: Finding[] } & ProofResult);

/** A task must pass its own checks and must not make the project's worse. Whatever the checks write is undone. */
export async function verifyTask(
  tools: { checks: CheckRunner; workspace: Workspace },
  work: Work,
  commands: { own: string[]; project: string[] },
): Promise<Verification> {
  const { checks, workspace } = tools;
  const runChecks = async (): Promise<Verification> => {
    const own: CheckRow[] = [];
    for (const command of new Set(commands.own)) {
      const check = await checks.run(command, "task", work.tree);
      if (isRed(check)) return checkFailure("One of the task's checks does not pass.", check, [describeCheck(check)]);
      own.push(check);
    }

    const project = await checks.runUnlessPassed(commands.project, "project", work.tree);
    const { worse, findings } = await compareWithStart(tools, project, work.start);
    if (worse[0]) {
      const descriptions = worse.map(({ description }) => description);
      return checkFailure("The work makes the project's checks worse.", worse[0].check, descriptions);
    }

    await workspace.worktree.show(work.tree);
    return { kind: "verified", findings, ...(await prove({ checks, worktree: workspace.worktree }, work, own)) };
  };
  // Settled, not raced: neither may still be at work when the other's error is handled.
  const [verification, kept] = [workspace.lend(work.tree, runChecks), workspace.keep(work.tree)];
  await Promise.allSettled([verification, kept]);
  await kept;
  return verification;
}

function checkFailure(rationale: string, check: CheckRow, findings: string[]): Failure {
  return failure("verification", check.outcome === "timed-out" ? "timeout" : "verification", rationale, {
    findings,
    advice: "Fix the cause, then call sf_task_complete again. If the check itself is wrong, call sf_report_blocker.",
  });
}
