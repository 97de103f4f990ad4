import type { Proof } from "../state.ts";
import type { WorkState } from "./timeline.ts";

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface GraphNode extends Box {
  /** The unit's id, as `M001/S01` or `M001/S01/T01`. */
  id: string;
  title: string;
  state: WorkState;
  proof: Proof | null;
  /** The ids of the units that must be finished first. */
  needs: string[];
  isCritical: boolean;
}

export interface GraphEdge {
  from: string;
  to: string;
  /** SVG path data. */
  path: string;
  isCritical: boolean;
}

/** Slices are boxes that hold their tasks. All places are in pixels from the top left corner. */
export interface DependencyGraph {
  width: number;
  height: number;
  slices: (GraphNode & { tasks: GraphNode[] })[];
  edges: GraphEdge[];
  /** The longest chain of tasks, each of which waits for the one before. */
  criticalPath: string[];
  /** Its length. Null while no task has finished, when the longest chain is the one with most tasks. */
  criticalMs: number | null;
}
