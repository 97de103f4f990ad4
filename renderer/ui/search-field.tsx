import { type ReactElement, useEffect, useRef } from "react";

const PAUSE_MS = 200;
const LONGEST_SEARCH = 200;

/** Reports its text once typing pauses, so that the engine is not asked at each key. */
export function SearchField({ label, onSearch }: { label: string; onSearch(text: string): void }): ReactElement {
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);
  return (
    <input
      type="search"
      className="field"
      aria-label={label}
      placeholder={label}
      maxLength={LONGEST_SEARCH}
      onChange={({ target }) => {
        clearTimeout(timer.current);
        timer.current = setTimeout(() => onSearch(target.value.trim()), PAUSE_MS);
      }}
    />
  );
}
