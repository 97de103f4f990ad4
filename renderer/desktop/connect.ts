import type { PageAction } from "../../engine/contract/desktop.ts";
import { compose, openOverlay, showTab, startDemo, toggleTerminal } from "../state/actions.ts";
import { navigate, updateProject, useApp } from "../state/store.ts";
import { refreshStatus } from "../state/sync.ts";
import { TABS } from "../tabs/index.ts";
import { desktop } from "./desktop.ts";

/** Lets the menus, the tray and notifications act on the page, and tells them what it shows. */
export function connectDesktop(): void {
  if (!desktop) return;
  const { onAction, report } = desktop;
  const tabs = TABS.map(({ id, title }) => ({ id, title }));
  onAction(act);
  useApp.subscribe(({ isConnected, currentRoot: root, tabId }, before) => {
    const hasMoved = !before.isConnected || root !== before.currentRoot || tabId !== before.tabId;
    if (isConnected && hasMoved) void report({ root, tabId, tabs });
  });
}

function act(action: PageAction): void {
  const { currentRoot, projects, isOpeningDemo } = useApp.getState();
  switch (action.type) {
    case "show":
      useApp.setState({ currentRoot: action.root, openProblem: null });
      if (action.spot) navigate(action.root, action.spot);
      break;
    case "tab":
      if (currentRoot) showTab(currentRoot, action.tabId);
      break;
    case "overlay":
      openOverlay(action.overlay);
      break;
    case "toggle-terminal":
      toggleTerminal();
      break;
    case "new-milestone":
      if (currentRoot) compose(currentRoot);
      break;
    case "demo":
      if (!isOpeningDemo) void startDemo();
      break;
    case "problem":
      useApp.setState({ openProblem: action.problem });
      break;
    case "engine-crashed":
      // The failed command of a run says the same, so one notice stands for both.
      if (currentRoot) updateProject(currentRoot, { commandProblem: action.problem });
      else useApp.setState({ openProblem: action.problem });
      for (const { root, isEmpty } of projects) if (!isEmpty) void refreshStatus(root);
      break;
  }
}
