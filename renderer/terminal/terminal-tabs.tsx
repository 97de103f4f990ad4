import { type KeyboardEvent, type ReactElement, useEffect } from "react";
import type { TerminalInfo } from "../../engine/contract/terminal.ts";
import { requestFocus } from "./showing.ts";
import { closeTerminal, screenOf, updateTerminals } from "./terminal-store.ts";

const MIDDLE_BUTTON = 1;

export const SCREEN_ID = "terminal-screen";
export const tabIdOf = ({ id }: TerminalInfo): string => `terminal-tab-${id}`;

export function TerminalTabs({
  terminals,
  current,
}: {
  terminals: TerminalInfo[];
  current: TerminalInfo;
}): ReactElement {
  const currentTabId = tabIdOf(current);
  useEffect(() => void document.getElementById(currentTabId)?.scrollIntoView({ block: "nearest" }), [currentTabId]);

  const move = ({ key }: KeyboardEvent): void => {
    const at = terminals.indexOf(current);
    const target = { ArrowLeft: at - 1, ArrowRight: (at + 1) % terminals.length, Home: 0, End: -1 }[key];
    const terminal = target === undefined ? undefined : terminals.at(target);
    if (!terminal) return;
    updateTerminals(terminal.root, { currentId: terminal.id });
    document.getElementById(tabIdOf(terminal))?.focus();
  };
  const choose = (terminal: TerminalInfo): void => {
    if (terminal === current) screenOf(terminal).focus();
    else requestFocus();
    updateTerminals(terminal.root, { currentId: terminal.id });
  };
  return (
    <div className="terminal-tabs" role="tablist" aria-label="Terminals" onKeyDown={move}>
      {terminals.map((terminal, at) => (
        <button
          key={terminal.id}
          id={tabIdOf(terminal)}
          type="button"
          role="tab"
          aria-selected={terminal === current}
          aria-controls={SCREEN_ID}
          tabIndex={terminal === current ? 0 : -1}
          onClick={() => choose(terminal)}
          onAuxClick={({ button }) => button === MIDDLE_BUTTON && closeTerminal(terminal)}
        >
          <span className="figures">{at + 1}</span> {terminal.shell}
          {terminal.milestoneId && ` · ${terminal.milestoneId}`}
        </button>
      ))}
    </div>
  );
}
