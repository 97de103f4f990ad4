import { type KeyboardEvent, type ReactElement, useEffect, useLayoutEffect, useRef, useState } from "react";
import { isOpen } from "../../engine/contract/state.ts";
import type { TerminalInfo } from "../../engine/contract/terminal.ts";
import { type ProjectView, shownMilestone } from "../state/store.ts";
import { ProblemCallout } from "../ui/callout.tsx";
import { FIND_FIELD_ID, FindBar } from "./find-bar.tsx";
import { FIND_KEYS, shortcutOf } from "./keys.ts";
import { hidePanel, requestFocus, takeFocusRequest } from "./showing.ts";
import {
  closeTerminal,
  loadTerminals,
  openTerminal,
  screenOf,
  updateTerminals,
  useTerminals,
} from "./terminal-store.ts";
import { SCREEN_ID, TerminalTabs, tabIdOf } from "./terminal-tabs.tsx";
import { Tool } from "./tool.tsx";

export function Terminals({ project }: { project: ProjectView }): ReactElement {
  const { root } = project;
  const { terminals, currentId, problem, isLoading } = useTerminals(root);
  const current = terminals.find(({ id }) => id === currentId) ?? terminals.at(-1);
  const milestone = shownMilestone(project);
  const [findingIn, setFindingIn] = useState<number | null>(null);
  const isFinding = findingIn === current?.id;
  useEffect(() => void loadTerminals(root), [root]);

  const stopFinding = (): void => {
    setFindingIn(null);
    if (current) screenOf(current).focus();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const shortcut = shortcutOf(event);
    if (!current || !shortcut || shortcut === "copy" || shortcut === "paste") return;
    event.preventDefault();
    event.stopPropagation();
    if (shortcut === "new") openTerminal(root, null);
    else if (shortcut === "leave") document.getElementById(tabIdOf(current))?.focus();
    else if (isFinding) document.getElementById(FIND_FIELD_ID)?.focus();
    else setFindingIn(current.id);
  };
  const end = (terminal: TerminalInfo): void => {
    requestFocus();
    closeTerminal(terminal);
  };
  return (
    <div className="terminals" onKeyDownCapture={onKeyDown}>
      <div className="terminal-bar">
        {current && <TerminalTabs terminals={terminals} current={current} />}
        <Tool icon="add" label="New terminal" keys="Ctrl+Shift+`" onClick={() => openTerminal(root, null)} />
        {milestone && isOpen(milestone) && (
          <Tool
            icon="add"
            label={`New terminal in ${milestone.id} worktree`}
            onClick={() => openTerminal(root, milestone.id)}
          >
            {milestone.id} worktree
          </Tool>
        )}
        <span className="terminal-gap" />
        {current && (
          <>
            {isFinding && <FindBar screen={screenOf(current)} onClose={stopFinding} />}
            <Tool
              icon="find"
              label="Find"
              keys={FIND_KEYS}
              aria-pressed={isFinding}
              onClick={isFinding ? stopFinding : () => setFindingIn(current.id)}
            />
            <Tool icon="end" label="End this terminal" onClick={() => end(current)} />
          </>
        )}
        <Tool icon="hide" label="Hide the terminal" keys="Ctrl+`" onClick={hidePanel} />
      </div>
      {problem && <ProblemCallout problem={problem} onDismiss={() => updateTerminals(root, { problem: null })} />}
      {current ? (
        <Shown key={current.id} terminal={current} />
      ) : (
        <p className="terminal-note dim">{isLoading ? "Starting…" : "No terminal is open. Start one with +."}</p>
      )}
    </div>
  );
}

function Shown({ terminal }: { terminal: TerminalInfo }): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const screen = screenOf(terminal);
  useLayoutEffect(() => {
    const hide = screen.show(holder.current as HTMLElement);
    if (takeFocusRequest()) screen.focus();
    return hide;
  }, [screen]);
  return (
    <div ref={holder} id={SCREEN_ID} className="terminal-holder" role="tabpanel" aria-labelledby={tabIdOf(terminal)} />
  );
}
