import { memo, type ReactElement } from "react";
import type { Metrics } from "../../../engine/contract/charts/metrics.ts";
import type { Measure } from "./chart-parts.tsx";
import { CacheChart, CourseChart } from "./course-charts.tsx";
import { SharesChart } from "./shares-chart.tsx";

/** The tab is drawn again at every event of a run; the charts only when their figures change. */
export const Charts = memo(function Charts({ metrics, measure }: { metrics: Metrics; measure: Measure }): ReactElement {
  return (
    <>
      <CourseChart metrics={metrics} measure={measure} />
      <CacheChart metrics={metrics} />
      <SharesChart title="By phase" shares={metrics.byPhase} measure={measure} />
      <SharesChart title="By model" shares={metrics.byModel} measure={measure} />
      <SharesChart title="By slice" shares={metrics.bySlice} measure={measure} />
      {!metrics.milestoneId && <SharesChart title="By milestone" shares={metrics.byMilestone} measure={measure} />}
    </>
  );
});
