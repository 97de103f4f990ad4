import type { ReactElement } from "react";
import type { Gantt } from "../../../engine/contract/charts/gantt.ts";
import type { Stretch, Tick } from "../../../engine/contract/charts/time-axis.ts";
import { roughDuration } from "../../../engine/contract/charts/words.ts";
import type { TimeZoom } from "./use-time-zoom.ts";

const PIXELS_PER_CHARACTER = 6.6;
const NOW_LABEL_PX = 40;
const NARROWEST_LABELLED_FOLD_PX = 12;

interface Props {
  gantt: Gantt;
  ticks: Tick[];
  zoom: TimeZoom;
}

export function Axis({ gantt: { nowAt }, ticks, zoom, height }: Props & { height: number }): ReactElement {
  const { labelsPx, trackLeftPx, trackPx, widthPx } = zoom;
  const hasRoom = ({ at, label }: Tick): boolean => {
    const [left, right] = [at * trackPx, at * trackPx + label.length * PIXELS_PER_CHARACTER];
    const nowPx = nowAt === null ? Number.NEGATIVE_INFINITY : nowAt * trackPx;
    return trackLeftPx + right < widthPx && (left > nowPx + NOW_LABEL_PX / 2 || right < nowPx - NOW_LABEL_PX / 2);
  };
  return (
    <div className="gantt-axis figures" style={{ height }} aria-hidden="true">
      {ticks.filter(hasRoom).map(({ time, at, label }) => (
        <span key={time} style={{ left: trackLeftPx + at * trackPx }}>
          {label}
        </span>
      ))}
      {nowAt !== null && (
        <span className="gantt-now-label" style={{ left: trackLeftPx + nowAt * trackPx }}>
          now
        </span>
      )}
      <div className="gantt-corner" style={{ width: labelsPx }} />
    </div>
  );
}

export function Grid({ gantt: { axis, nowAt }, ticks, zoom }: Props): ReactElement {
  const { trackLeftPx, trackPx, sight } = zoom;
  const fold = ({ start, end, from, to }: Stretch): ReactElement => (
    <div key={start} className="gantt-fold" style={{ left: from * trackPx, width: (to - from) * trackPx }}>
      {(to - from) * trackPx >= NARROWEST_LABELLED_FOLD_PX && <span>{roughDuration(end - start)} idle</span>}
    </div>
  );
  return (
    <div className="gantt-grid" style={{ left: trackLeftPx }} aria-hidden="true">
      {ticks.map(({ time, at }) => (
        <div key={time} className="gantt-rule" style={{ left: at * trackPx }} />
      ))}
      {axis.folds.filter(({ from, to }) => to >= sight.from && from <= sight.to).map(fold)}
      {nowAt !== null && <div className="gantt-now" style={{ left: nowAt * trackPx }} />}
    </div>
  );
}
