import type { ComponentType } from "react";
import type { MilestoneView, StatusResult } from "../../engine/contract/results.ts";
import type { ProjectView } from "../state/store.ts";

export interface TabProps {
  project: ProjectView;
  status: StatusResult;
  /** The milestone that is chosen in the sidebar. */
  milestone: MilestoneView;
}

export interface Tab {
  id: string;
  title: string;
  View: ComponentType<TabProps>;
}
