import { create } from "zustand";
import type { Problem } from "../../engine/contract/bridge.ts";
import type { TerminalInfo } from "../../engine/contract/terminal.ts";
import { bridge } from "../state/bridge.ts";
import { useApp } from "../state/store.ts";
import { Screen } from "./screen.ts";
import { hidePanel, requestFocus } from "./showing.ts";

/** Until the panel has measured itself. */
const FIRST_SIZE = { columns: 100, rows: 24 };

export interface ProjectTerminals {
  terminals: TerminalInfo[];
  currentId: number | null;
  problem: Problem | null;
  isLoading: boolean;
}

const NONE: ProjectTerminals = { terminals: [], currentId: null, problem: null, isLoading: false };
const useByRoot = create<Record<string, ProjectTerminals>>(() => ({}));
/** Outside React, so that each keeps its text while it is out of sight. */
const screens = new Map<number, Screen>();

const terminalsOf = (root: string): ProjectTerminals => useByRoot.getState()[root] ?? NONE;

export function useTerminals(root: string): ProjectTerminals {
  return useByRoot((byRoot) => byRoot[root] ?? NONE);
}

export function updateTerminals(root: string, change: Partial<ProjectTerminals>): void {
  useByRoot.setState({ [root]: { ...terminalsOf(root), ...change } });
}

/** Finds the project's terminals, which may be from before a reload, or else opens its first. */
export async function loadTerminals(root: string): Promise<void> {
  if (terminalsOf(root).isLoading) return;
  updateTerminals(root, { isLoading: true });
  const reply = await bridge.terminal("list", { root });
  if (!reply.ok) updateTerminals(root, { problem: reply.problem });
  else if (reply.value.length) updateTerminals(root, { terminals: reply.value });
  else await addTerminal(root, null);
  updateTerminals(root, { isLoading: false });
}

export function openTerminal(root: string, milestoneId: string | null): void {
  requestFocus();
  void addTerminal(root, milestoneId);
}

export function closeTerminal({ id, root }: TerminalInfo): void {
  const screen = screens.get(id);
  const before = terminalsOf(root);
  const at = before.terminals.findIndex((terminal) => terminal.id === id);
  const terminals = before.terminals.filter((terminal) => terminal.id !== id);
  if (!terminals.length && useApp.getState().currentRoot === root) hidePanel();
  else if (screen?.hasFocus) requestFocus();
  screen?.dispose();
  screens.delete(id);
  const neighbour = terminals[at] ?? terminals.at(-1);
  updateTerminals(root, { terminals, ...(before.currentId === id && { currentId: neighbour?.id ?? null }) });
  void bridge.terminal("close", { id });
}

export function screenOf(terminal: TerminalInfo): Screen {
  const screen = screens.get(terminal.id) ?? new Screen(terminal.id, () => closeTerminal(terminal));
  screens.set(terminal.id, screen);
  return screen;
}

async function addTerminal(root: string, milestoneId: string | null): Promise<void> {
  const reply = await bridge.terminal("open", { root, milestoneId, ...FIRST_SIZE });
  if (!reply.ok) return updateTerminals(root, { problem: reply.problem });
  const others = terminalsOf(root).terminals.filter(({ id }) => id !== reply.value.id);
  updateTerminals(root, { terminals: [...others, reply.value], currentId: reply.value.id, problem: null });
}
