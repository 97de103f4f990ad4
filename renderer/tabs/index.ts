import { Activity } from "./activity/activity.tsx";
import { Progress } from "./progress/progress.tsx";
import type { Tab } from "./tab.ts";

/** In the order of the tab strip. A tab is a folder here and a line in this list. */
export const TABS: readonly [Tab, ...Tab[]] = [
  { id: "progress", title: "Progress", View: Progress },
  { id: "activity", title: "Activity", View: Activity },
];
