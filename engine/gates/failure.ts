import type { Preferences } from "../config/preference-schema.ts";
import type { FailureClass, GateName } from "../contract/events.ts";
import type { Audit } from "../store/audit.ts";

export interface Failure {
  kind: "failed";
  gate: GateName;
  failureClass: FailureClass;
  /** One sentence, for the model and the person alike. */
  rationale: string;
  findings?: string[];
  /** What the model should do about it. */
  advice?: string;
  /** What the person should do about it, where `sf retry` is not the answer. */
  remedy?: string;
  /** The cause lies outside the work, so nothing is retried now and the next run looks again. */
  isObstacle?: boolean;
  /** Counts this failure under its own name and limit, not its class's. */
  allowance?: { name: string; retries: number };
}

export function failure(
  gate: GateName,
  failureClass: FailureClass,
  rationale: string,
  details: Omit<Failure, "kind" | "gate" | "failureClass" | "rationale"> = {},
): Failure {
  return { kind: "failed", gate, failureClass, rationale, ...details };
}

export function obstacle(gate: GateName, rationale: string, remedy: string): Failure {
  return failure(gate, gate, rationale, { remedy, isObstacle: true });
}

/** Carries a failure out of the middle of a conversation, such as a budget that is spent. */
export class Interruption extends Error {
  readonly failure: Failure;

  constructor(cause: Failure) {
    super(cause.rationale);
    this.failure = cause;
  }
}

export function recordPass(audit: Audit, gate: GateName, rationale: string, findings: string[] = []): void {
  audit.emit("gate.judged", { gate, outcome: "pass", failureClass: null, rationale, findings });
}

export function counterOf(failed: Failure): string {
  return failed.allowance?.name ?? failed.failureClass;
}

/** The retry matrix; null means block. `counts` holds the unit's earlier failures, which survive a restart. */
export function retriesAfter(
  failed: Failure,
  counts: Readonly<Record<string, number>>,
  preferences: Pick<Preferences, "verification_auto_fix" | "verification_max_retries">,
): { left: number; step: "tell-the-model" | "try-again" } | null {
  const repairs = preferences.verification_auto_fix ? preferences.verification_max_retries : 0;
  const matrix: Partial<Record<FailureClass, [retries: number, step: "tell-the-model" | "try-again"]>> = {
    verification: [repairs, "tell-the-model"],
    artifact: [repairs, "tell-the-model"],
    timeout: [2, "tell-the-model"],
    execution: [1, "try-again"],
    git: [1, "try-again"],
    closeout: [1, "try-again"],
  };
  const row = matrix[failed.failureClass];
  if (!row || failed.isObstacle) return null;
  const left = (failed.allowance?.retries ?? row[0]) - (counts[counterOf(failed)] ?? 0);
  return left > 0 ? { left, step: row[1] } : null;
}
