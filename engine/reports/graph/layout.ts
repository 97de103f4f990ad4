import { Graph, layout, type NodeLabel, type Point } from "@dagrejs/dagre";
import type { Box } from "../../contract/charts/graph.ts";

/** A line ends straight for this long, so that it meets its arrowhead squarely. */
const ARROWHEAD_PX = 8;
const MOST_REMEMBERED = 200;

export type Direction = "TB" | "LR";

export interface Item {
  id: string;
  width: number;
  height: number;
  dependsOn: string[];
}

export interface Arrangement {
  direction: Direction;
  width: number;
  height: number;
  boxes: Map<string, Box>;
  arrows: { from: string; to: string; points: Point[] }[];
}

interface Gap {
  along: number;
  across: number;
}

/** A live graph is read again at each event, but its shape changes only with the plan. */
const arranged = new Map<string, Arrangement>();

/** Places items from (0, 0) so that every arrow points down (`TB`) or right (`LR`). */
export function arrange(items: readonly Item[], direction: Direction, gap: Gap): Arrangement {
  const shape = JSON.stringify([
    direction,
    gap,
    items.map((item) => [item.id, item.width, item.height, item.dependsOn]),
  ]);
  const arrangement = arranged.get(shape) ?? layOut(items, direction, gap);
  if (arranged.size >= MOST_REMEMBERED) arranged.clear();
  arranged.set(shape, arrangement);
  return arrangement;
}

function layOut(items: readonly Item[], direction: Direction, gap: Gap): Arrangement {
  if (items.length === 0) return { direction, width: 0, height: 0, boxes: new Map(), arrows: [] };
  const graph = new Graph();
  graph.setGraph({ rankdir: direction, ranksep: gap.along, nodesep: gap.across });
  for (const { id, width, height } of items) graph.setNode(id, { width, height });
  for (const [from, to] of directLinks(items)) graph.setEdge(from, to, {});
  layout(graph);

  const [axis, size] = direction === "TB" ? (["y", "height"] as const) : (["x", "width"] as const);
  const centre = (id: string): NodeLabel & Point => graph.node(id);
  const along = (point: Point, by: number): Point => ({ x: point.x, y: point.y, [axis]: point[axis] + by });
  /** An arrow that skips a rank runs straight past all of it. Between ranks, a plain curve needs no bend. */
  const pastRank = (bend: Point): Point[] => {
    const rank = items.map(({ id }) => centre(id)).filter((node) => Math.abs(node[axis] - bend[axis]) < 1);
    const reach = Math.max(0, ...rank.map((node) => node[size] / 2));
    return reach ? [along(bend, -reach), along(bend, reach)] : [];
  };
  const arrows = graph.edges().map((edge) => {
    const [from, to] = [centre(edge.v), centre(edge.w)];
    const bends: Point[] = graph.edge(edge).points.slice(1, -1);
    const end = along(to, -to[size] / 2);
    const points = [along(from, from[size] / 2), ...bends.flatMap(pastRank), along(end, -ARROWHEAD_PX), end];
    return { from: edge.v, to: edge.w, points };
  });
  const boxes = items.map(({ id, width, height }) => ({
    id,
    width,
    height,
    x: centre(id).x - width / 2,
    y: centre(id).y - height / 2,
  }));

  // dagre's own bounds leave out the arrows that go around the outside.
  const points = [...boxes, ...arrows.flatMap((arrow) => arrow.points)];
  const [left, top] = [Math.min(...points.map(({ x }) => x)), Math.min(...points.map(({ y }) => y))];
  for (const point of points) [point.x, point.y] = [point.x - left, point.y - top];
  return {
    direction,
    width: Math.max(...points.map(({ x }) => x), ...boxes.map(({ x, width }) => x + width)),
    height: Math.max(...points.map(({ y }) => y), ...boxes.map(({ y, height }) => y + height)),
    boxes: new Map(boxes.map(({ id, ...box }) => [id, box])),
    arrows,
  };
}

/** The dependencies among `items`, without those that already follow from others. */
function directLinks(items: readonly Item[]): [from: string, to: string][] {
  const needs = new Map(items.map(({ id, dependsOn }) => [id, dependsOn]));
  return items.flatMap(({ id, dependsOn }) => {
    const implied = new Set(dependsOn.flatMap((other) => needs.get(other) ?? []));
    // A set's loop also visits what is added on the way.
    for (const other of implied) for (const further of needs.get(other) ?? []) implied.add(further);
    return dependsOn
      .filter((other) => needs.has(other) && !implied.has(other))
      .map((other): [string, string] => [other, id]);
  });
}

/** SVG path data for a smooth line that leaves and reaches each point in the graph's direction. */
export function curveThrough(points: readonly Point[], direction: Direction, origin: Point): string {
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
