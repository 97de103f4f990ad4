import "./graph.css";
import { type KeyboardEvent, type ReactElement, useEffect, useRef } from "react";
import type { DependencyGraph, GraphNode } from "../../../engine/contract/charts/graph.ts";
import { criticalPathText, ownId, standingText, toneOf } from "../../../engine/contract/charts/words.ts";
import { Dot } from "../../ui/marks.tsx";
import { Toolbar, ZoomButtons, zoomKey } from "../charts/toolbar.tsx";
import { useGraphZoom } from "./use-graph-zoom.ts";

const ARROWS = ["plain", "critical", "chosen"] as const;
const LEGEND = [
  ["good", "Done"],
  ["working", "Running"],
  ["attention", "Waiting for you"],
  ["bad", "Blocked"],
  ["quiet", "To do"],
] as const;

interface Props {
  graph: DependencyGraph;
  selected: GraphNode | undefined;
  onPick(id: string | null): void;
}

export function Graph({ graph, selected, onPick }: Props): ReactElement {
  const { width, height, slices, edges } = graph;
  const scroller = useRef<HTMLElement>(null);
  const zoom = useGraphZoom(scroller, graph);
  const selectedId = selected?.id;
  useEffect(() => {
    if (selectedId)
      scroller.current?.querySelector("[aria-pressed=true]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [selectedId]);

  const onKeyDown = ({ key, ctrlKey, metaKey }: KeyboardEvent): void => {
    if (key === "Escape") onPick(null);
    else if (!ctrlKey && !metaKey) zoomKey(zoom, key)?.();
  };
  const buttonOf = (node: GraphNode): Record<string, unknown> => ({
    "aria-description": descriptionOf(node),
    "aria-pressed": node === selected,
    "data-state": node.state,
    "data-critical": node.isCritical,
    "data-needed": selected?.needs.includes(node.id),
    title: node.title,
    onClick: () => onPick(node.id),
  });
  return (
    <div className="chart-main">
      <Toolbar
        summary={
          <>
            Critical path: <strong>{criticalPathText(graph)}</strong> ·{" "}
            {graph.criticalPath.map((id) => id.slice(id.indexOf("/") + 1)).join(" → ")}
          </>
        }
      >
        <ZoomButtons zoom={zoom} />
      </Toolbar>
      <section ref={scroller} className="graph" aria-label="Dependency graph" onKeyDown={onKeyDown}>
        <div className="graph-room" style={{ width: width * zoom.scale, height: height * zoom.scale }}>
          <div className="graph-sheet" style={{ width, height, scale: String(zoom.scale) }}>
            {slices.map((slice) => (
              <div key={slice.id} className="graph-slice" style={boxOf(slice)}>
                <button type="button" className="graph-heading" {...buttonOf(slice)}>
                  <Dot tone={toneOf(slice)} />
                  <span className="dim figures">{ownId(slice.id)}</span>
                  <span className="clipped">{slice.title}</span>
                </button>
                {slice.tasks.length === 0 && <p className="dim">Not planned yet</p>}
                {slice.tasks.map((task) => (
                  <button
                    key={task.id}
                    type="button"
                    className="graph-task"
                    style={boxOf({ ...task, x: task.x - slice.x, y: task.y - slice.y })}
                    {...buttonOf(task)}
                  >
                    <span className="graph-title clipped">{task.title}</span>
                    <Dot tone={toneOf(task)} />
                    <span className="graph-standing dim figures">
                      {ownId(task.id)} · {standingText(task)}
                    </span>
                  </button>
                ))}
              </div>
            ))}
            <svg className="graph-edges" width={width} height={height} aria-hidden="true">
              {ARROWS.map((look) => (
                <marker
                  key={look}
                  id={`arrow-${look}`}
                  markerUnits="userSpaceOnUse"
                  markerWidth="8"
                  markerHeight="8"
                  refX="7"
                  refY="4"
                  orient="auto"
                >
                  <path data-look={look} d="M0 0L8 4L0 8z" fill="currentColor" />
                </marker>
              ))}
              {edges.map(({ from, to, path, isCritical }) => {
                const look = isCritical ? "critical" : from === selectedId || to === selectedId ? "chosen" : "plain";
                return (
                  <path
                    key={`${from} ${to}`}
                    data-look={look}
                    d={path}
                    fill="none"
                    stroke="currentColor"
                    markerEnd={`url(#arrow-${look})`}
                  />
                );
              })}
            </svg>
          </div>
        </div>
      </section>
      <ul className="chart-legend graph-legend" aria-label="Legend">
        <li>
          <span className="graph-key" />
          Critical path
        </li>
        {LEGEND.map(([tone, text]) => (
          <li key={tone} data-state={tone === "quiet" ? "todo" : undefined}>
            <Dot tone={tone} />
            {text}
          </li>
        ))}
      </ul>
    </div>
  );
}

function boxOf({ x, y, width, height }: GraphNode): Record<string, number> {
  return { left: x, top: y, width, height };
}

/** Says in words what the arrows and the outline show. */
function descriptionOf(node: GraphNode): string {
  const { needs, isCritical } = node;
  const parts = [
    standingText(node),
    needs.length > 0 && `after ${needs.join(" and ")}`,
    isCritical && "on the critical path",
  ];
  return parts.filter(Boolean).join(", ");
}
