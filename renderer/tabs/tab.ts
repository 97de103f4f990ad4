import type { ComponentType } from "react";
import type { MilestoneView, StatusResult } from "../../engine/contract/results.ts";
import type { ProjectView } from "../state/store.ts";

export interface ProjectTabProps {
  project: ProjectView;
  status: StatusResult;
  /** The milestone that is chosen in the sidebar, if there is one. */
  milestone: MilestoneView | null;
}

export interface TabProps extends ProjectTabProps {
  milestone: MilestoneView;
}

export type Tab = { id: string; title: string } & (
  | { scope: "milestone"; View: ComponentType<TabProps> }
  | { scope: "project"; View: ComponentType<ProjectTabProps> }
);
