import "./tab-strip.css";
import type { KeyboardEvent, ReactElement } from "react";
import { useApp } from "../state/store.ts";
import { TABS } from "../tabs/index.ts";
import type { ProjectTabProps, Tab } from "../tabs/tab.ts";
import { Composer } from "./composer.tsx";

function useCurrentTab(): Tab {
  const tabId = useApp((state) => state.tabId);
  return TABS.find(({ id }) => id === tabId) ?? TABS[0];
}

export function TabStrip(): ReactElement {
  const current = useCurrentTab();
  const move = ({ key }: KeyboardEvent): void => {
    const at = TABS.indexOf(current);
    const target = { ArrowLeft: at - 1, ArrowRight: (at + 1) % TABS.length, Home: 0, End: -1 }[key];
    const tab = target === undefined ? undefined : TABS.at(target);
    if (!tab) return;
    useApp.setState({ tabId: tab.id });
    document.getElementById(`tab-${tab.id}`)?.focus();
  };
  return (
    <div className="tab-strip" role="tablist" aria-label="Views" onKeyDown={move}>
      {TABS.map(({ id, title }) => (
        <button
          key={id}
          id={`tab-${id}`}
          type="button"
          role="tab"
          aria-selected={id === current.id}
          aria-controls="tab-panel"
          tabIndex={id === current.id ? 0 : -1}
          onClick={() => useApp.setState({ tabId: id })}
        >
          {title}
        </button>
      ))}
    </div>
  );
}

export function TabPanel({ milestone, ...props }: ProjectTabProps): ReactElement {
  const tab = useCurrentTab();
  const { id } = tab;
  return (
    <div id="tab-panel" className="tab-panel" role="tabpanel" aria-labelledby={`tab-${id}`}>
      {tab.scope === "project" && !props.project.isComposing ? (
        <tab.View {...props} milestone={milestone} />
      ) : milestone ? (
        <tab.View key={milestone.id} {...props} milestone={milestone} />
      ) : (
        <Composer project={props.project} />
      )}
    </div>
  );
}
