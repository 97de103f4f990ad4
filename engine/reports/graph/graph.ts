import type { Box, DependencyGraph, GraphEdge, GraphNode } from "../../contract/charts/graph.ts";
import type { TimelineRow } from "../../contract/charts/timeline.ts";
import { type MilestoneTree, type SliceTree, tasksOf } from "../../contract/state.ts";
import type { Moment } from "../moment.ts";
import { Forecast } from "../timeline/forecast.ts";
import { rowsOf } from "../timeline/rows.ts";
import { type Arrangement, arrange, curveThrough } from "./layout.ts";
import { type Chain, type Link, longestChain } from "./longest-chain.ts";

const TASK = { width: 204, height: 50 };
const SLICE = { padding: 12, heading: 38, emptyHeight: 24 };
const TASK_GAP = { along: 34, across: 12 };
const SLICE_GAP = { along: 64, across: 24 };
const MARGIN = 16;

interface SliceBox extends Link {
  width: number;
  height: number;
  tasks: Link[];
  inside: Arrangement;
  chain: Chain;
}

/**
 * A slice starts only when the slices it needs are complete, so the graph has two levels: slices from left to right,
 * and inside each its tasks from top to bottom.
 */
export function dependencyGraph(moment: Moment, milestone: MilestoneTree): DependencyGraph {
  const rows = new Map(rowsOf(moment, milestone).map((row) => [row.id, row]));
  const typicalMs = new Forecast(moment).typical("execute-task").ms;
  const weightOf = (id: string): number => {
    const { state, workMs = 0 } = rows.get(id) ?? {};
    return typicalMs === null ? 1 : Math.max(1, workMs, state === "done" ? 0 : typicalMs);
  };
  const slices = milestone.slices.map((slice) => sliceBox(slice, weightOf));
  const outside = arrange(slices, "LR", SLICE_GAP);

  const sliceChain = longestChain(slices);
  const criticalPath = sliceChain.ids.flatMap((id) => slices.find((slice) => slice.id === id)?.chain.ids ?? []);
  const node = ({ id, dependsOn }: Link, { boxes }: Arrangement, origin: { x: number; y: number }): GraphNode => {
    const { title, state, proof } = rows.get(id) as TimelineRow;
    const box = boxes.get(id) as Box;
    const isCritical = criticalPath.includes(id) || sliceChain.ids.includes(id);
    return { id, title, state, proof, needs: dependsOn, isCritical, ...box, x: origin.x + box.x, y: origin.y + box.y };
  };

  const corner = { x: MARGIN, y: MARGIN };
  const edges = edgesOf(outside, corner, sliceChain.ids);
  const nodes = slices.map((slice) => {
    const placed = node(slice, outside, corner);
    const origin = { x: placed.x + SLICE.padding, y: placed.y + SLICE.heading };
    edges.push(...edgesOf(slice.inside, origin, criticalPath));
    return { ...placed, tasks: slice.tasks.map((task) => node(task, slice.inside, origin)) };
  });
  return {
    width: Math.ceil(outside.width + 2 * MARGIN),
    height: Math.ceil(outside.height + 2 * MARGIN),
    slices: nodes,
    // The critical ones last, so that they are drawn on top.
    edges: edges.sort((a, b) => Number(a.isCritical) - Number(b.isCritical)),
    criticalPath,
    criticalMs: typicalMs === null ? null : sliceChain.weight,
  };
}

function sliceBox(slice: SliceTree, weightOf: (id: string) => number): SliceBox {
  const inFull = (key: string): string => `${slice.milestoneId}/${key}`;
  const id = inFull(slice.id);
  const tasks = tasksOf(slice).map((task) => ({
    ...TASK,
    id: `${id}/${task.id}`,
    dependsOn: task.dependsOn.map(inFull),
    weight: weightOf(`${id}/${task.id}`),
  }));
  const isLinked = tasks.some(({ dependsOn }) => dependsOn.some((other) => tasks.some((task) => task.id === other)));
  // Tasks that are all independent share one rank, which makes a column when ranks run to the right.
  const inside = arrange(tasks, isLinked ? "TB" : "LR", TASK_GAP);
  // A slice that is not planned yet counts as one task.
  const chain = tasks.length ? longestChain(tasks) : { ids: [id], weight: weightOf(id) };
  return {
    ...{ id, tasks, inside, chain },
    dependsOn: slice.dependsOn.map(inFull),
    weight: chain.weight,
    width: Math.max(TASK.width, inside.width) + 2 * SLICE.padding,
    height: Math.max(SLICE.emptyHeight, inside.height) + SLICE.heading + SLICE.padding,
  };
}

function edgesOf(
  { arrows, direction }: Arrangement,
  origin: { x: number; y: number },
  chain: readonly string[],
): GraphEdge[] {
  return arrows.map(({ from, to, points }) => ({
    from,
    to,
    path: curveThrough(points, direction, origin),
    isCritical: chain.includes(from) && chain[chain.indexOf(from) + 1] === to,
  }));
}
