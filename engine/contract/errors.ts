/** A failure that a person can act on. Surfaces show it as two lines, never as a stack trace. */
export class SfError extends Error {
  readonly remedy: string;

  constructor(cause: string, remedy: string) {
    super(cause);
    this.remedy = remedy;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The cause and the next step of any thrown value, for surfaces to show. */
export function explain(error: unknown): { message: string; remedy: string } {
  const remedy =
    error instanceof SfError ? error.remedy : "Your work is kept. Try again, with SF_DEBUG=1 to see where it failed.";
  return { message: messageOf(error), remedy };
}

/** Names each field that a schema refused, as `slices.0.title: ...`. */
export function describeIssues(issues: readonly { path: PropertyKey[]; message: string }[]): string {
  return issues.map(({ path, message }) => (path.length ? `${path.join(".")}: ${message}` : message)).join("; ");
}
