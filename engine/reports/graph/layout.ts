import { Graph, layout, type Point } from "@dagrejs/dagre";
import type { Box } from "../../contract/charts/graph.ts";

export interface Item {
  id: string;
  width: number;
  height: number;
  dependsOn: string[];
}

export interface Arrangement {
  width: number;
  height: number;
  boxes: Map<string, Box>;
  arrows: { from: string; to: string; points: Point[] }[];
}

/** Places items so that every arrow points down (`TB`) or right (`LR`). Dependencies outside `items` are left out. */
export function arrange(
  items: readonly Item[],
  direction: "TB" | "LR",
  gap: { along: number; across: number },
): Arrangement {
  const graph = new Graph();
  graph.setGraph({ rankdir: direction, ranksep: gap.along, nodesep: gap.across });
  for (const { id, width, height } of items) graph.setNode(id, { width, height });
  for (const { id, dependsOn } of items) {
    for (const other of dependsOn) if (graph.hasNode(other)) graph.setEdge(other, id, {});
  }
  if (items.length) layout(graph);

  const boxOf = (id: string): Box => {
    const { x, y, width, height } = graph.node(id);
    return { x: x - width / 2, y: y - height / 2, width, height };
  };
  const side = ({ x, y, width, height }: Box, far: 0 | 1): Point =>
    direction === "TB" ? { x: x + width / 2, y: y + height * far } : { x: x + width * far, y: y + height / 2 };
  const arrows = graph.edges().map((edge) => {
    // Between neighbouring ranks dagre adds one bend, which a plain curve does better without.
    const bends: Point[] = graph.edge(edge).points.slice(2, -2);
    return {
      from: edge.v,
      to: edge.w,
      points: [side(boxOf(edge.v), 1), ...around(bends, direction), side(boxOf(edge.w), 0)],
    };
  });

  /** An arrow that skips a rank runs straight past all of it. */
  function around(bends: Point[], way: "TB" | "LR"): Point[] {
    const [axis, size] = way === "TB" ? (["y", "height"] as const) : (["x", "width"] as const);
    return bends.flatMap((bend) => {
      const rank = items.map(({ id }) => graph.node(id)).filter((node) => Math.abs(node[axis] - bend[axis]) < 1);
      const reach = Math.max(0, ...rank.map((node) => node[size] / 2));
      return reach ? [-reach, reach].map((by) => ({ ...bend, [axis]: bend[axis] + by })) : [];
    });
  }

  const boxes = new Map(items.map(({ id }) => [id, boxOf(id)]));
  const corners = [...boxes.values()].map(({ x, y, width, height }) => ({ x: x + width, y: y + height }));
  const reached = [...corners, ...arrows.flatMap(({ points }) => points)];
  const furthest = (axis: "x" | "y"): number => reached.reduce((most, point) => Math.max(most, point[axis]), 0);
  return { width: furthest("x"), height: furthest("y"), boxes, arrows };
}

/** SVG path data for a smooth line that leaves and reaches each point in the graph's direction. */
export function curveThrough(points: readonly Point[], direction: "TB" | "LR", origin: Point): string {
  const at = (x: number, y: number): string => `${Math.round(origin.x + x)} ${Math.round(origin.y + y)}`;
  return points
    .map(({ x, y }, index) => {
      const last = points[index - 1];
      if (!last) return `M${at(x, y)}`;
      const [midX, midY] = [(last.x + x) / 2, (last.y + y) / 2];
      const handles = direction === "TB" ? `${at(last.x, midY)} ${at(x, midY)}` : `${at(midX, last.y)} ${at(midX, y)}`;
      return `C${handles} ${at(x, y)}`;
    })
    .join("");
}
