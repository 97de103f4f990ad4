export const MAX_TERMINALS = 20;
/** Of one write. The page sends a longer paste in parts. */
export const MAX_INPUT_CHARACTERS = 64 * 1024;

export interface TerminalInfo {
  id: number;
  root: string;
  /** The milestone in whose worktree it started, or null for the checkout. */
  milestoneId: string | null;
  /** The shell's name, such as `zsh`. */
  shell: string;
}

export interface TerminalOutput {
  text: string;
  /** The offset to read from next. */
  next: number;
  /** Someone has read this before, so the questions that a program asked in it were answered then. */
  isReplay: boolean;
  /** Set once the shell has ended and this is the last of its output. */
  exitCode: number | null;
}

export interface TerminalSize {
  columns: number;
  rows: number;
}

export interface TerminalActions {
  list: { input: { root: string }; result: TerminalInfo[] };
  open: { input: { root: string; milestoneId: string | null } & TerminalSize; result: TerminalInfo };
  /** Waits for output past `offset`. A page asks for more only when it has drawn the last, so it is never flooded. */
  read: { input: { id: number; offset: number }; result: TerminalOutput };
  write: { input: { id: number; text: string }; result: null };
  resize: { input: { id: number } & TerminalSize; result: null };
  close: { input: { id: number }; result: null };
}

export type TerminalAction = keyof TerminalActions;
