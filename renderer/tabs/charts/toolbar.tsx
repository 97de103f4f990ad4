import "./toolbar.css";
import type { ReactElement, ReactNode } from "react";

export function Toolbar({ summary, children }: { summary: ReactNode; children?: ReactNode }): ReactElement {
  return (
    <div className="chart-toolbar">
      <p className="dim figures clipped">{summary}</p>
      {children}
    </div>
  );
}

interface SwitchProps<Value> {
  label: string;
  value: Value;
  options: readonly (readonly [value: Value, text: string])[];
  onChange(value: Value): void;
}

export function Switch<Value>({ label, value, options, onChange }: SwitchProps<Value>): ReactElement {
  return (
    <fieldset className="chart-buttons" aria-label={label}>
      {options.map(([option, text]) => (
        <button key={text} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}

export interface Zoom {
  by(factor: number): void;
  fit(): void;
  canZoomIn: boolean;
  canZoomOut: boolean;
}

const ZOOM_STEP = 1.5;

export function ZoomButtons({ zoom }: { zoom: Zoom }): ReactElement {
  return (
    <fieldset className="chart-buttons" aria-label="Zoom">
      <button type="button" aria-label="Zoom out" disabled={!zoom.canZoomOut} onClick={() => zoom.by(1 / ZOOM_STEP)}>
        −
      </button>
      <button type="button" onClick={zoom.fit}>
        Fit
      </button>
      <button type="button" aria-label="Zoom in" disabled={!zoom.canZoomIn} onClick={() => zoom.by(ZOOM_STEP)}>
        +
      </button>
    </fieldset>
  );
}

/** What a key does to the zoom, if anything. */
export function zoomKey(zoom: Zoom, key: string): (() => void) | undefined {
  const zoomIn = (): void => zoom.by(ZOOM_STEP);
  return { "+": zoomIn, "=": zoomIn, "-": () => zoom.by(1 / ZOOM_STEP), "0": zoom.fit }[key];
}
