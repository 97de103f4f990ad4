import type { ReactElement } from "react";
import type { DependencyGraph } from "../../../engine/contract/charts/graph.ts";
import { updateProject } from "../../state/store.ts";
import { Loaded } from "../../ui/loaded.tsx";
import { Placeholder } from "../../ui/placeholder.tsx";
import { changesWork, useChart } from "../charts/live.ts";
import { SidePanel } from "../charts/side-panel.tsx";
import type { TabProps } from "../tab.ts";
import { Graph } from "./graph.tsx";

export function Dependencies({ project, milestone }: TabProps): ReactElement {
  const live = useChart(project, "dependencies", { milestone: milestone.id }, changesWork);
  const pick = (unitId: string | null): void => updateProject(project.root, { unitId });
  const view = (graph: DependencyGraph): ReactElement => {
    if (graph.slices.length === 0) {
      return (
        <Placeholder title="No plan yet">
          <p>Once the milestone is planned, this shows which slices and tasks wait for which.</p>
        </Placeholder>
      );
    }
    const selected = graph.slices.flatMap((slice) => [slice, ...slice.tasks]).find(({ id }) => id === project.unitId);
    return (
      <div className="chart-view">
        <Graph graph={graph} selected={selected} onPick={pick} />
        {selected && <SidePanel project={project} row={selected.id} onClose={() => pick(null)} />}
      </div>
    );
  };
  return <Loaded live={live}>{view}</Loaded>;
}
