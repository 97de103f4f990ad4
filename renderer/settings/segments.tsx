import type { ReactElement } from "react";

interface Props<Value extends string> {
  label: string;
  options: Record<Value, string>;
  value: Value;
  onChange(value: NoInfer<Value>): void;
}

/** A choice among a few, all in view. */
export function Segments<Value extends string>({ label, options, value, onChange }: Props<Value>): ReactElement {
  return (
    <fieldset className="settings-segments" aria-label={label}>
      {(Object.keys(options) as Value[]).map((option) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {options[option]}
        </button>
      ))}
    </fieldset>
  );
}
