import type { TerminalSize } from "../../contract/terminal.ts";

export interface PtyOptions extends TerminalSize {
  program: string;
  args: string[];
  cwd: string;
  env: Record<string, string>;
}

export type ToPty =
  | ({ type: "start" } & PtyOptions)
  | { type: "write"; text: string }
  | ({ type: "resize" } & TerminalSize)
  /** Allows the next batch of output. */
  | { type: "more" };

export type FromPty =
  | { type: "started" }
  | { type: "failed"; reason: string }
  | { type: "output"; text: string }
  | { type: "exit"; exitCode: number };
