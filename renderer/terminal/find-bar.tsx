import { type KeyboardEvent, type ReactElement, useEffect, useState } from "react";
import type { Screen } from "./screen.ts";
import { matchColours } from "./theme.ts";
import { Tool } from "./tool.tsx";

export const FIND_FIELD_ID = "terminal-find";

export function FindBar({ screen, onClose }: { screen: Screen; onClose(): void }): ReactElement {
  const { search } = screen;
  const [text, setText] = useState("");
  const [found, setFound] = useState({ resultIndex: -1, resultCount: 0 });
  useEffect(() => {
    document.getElementById(FIND_FIELD_ID)?.focus();
    const listening = search.onDidChangeResults(setFound);
    return () => {
      listening.dispose();
      search.clearDecorations();
    };
  }, [search]);

  const find = (way: "findNext" | "findPrevious", wanted = text): void =>
    void search[way](wanted, { decorations: matchColours(), incremental: wanted !== text });
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Enter") find(event.shiftKey ? "findNext" : "findPrevious");
    if (event.key !== "Escape") return;
    event.stopPropagation();
    onClose();
  };
  const { resultIndex, resultCount } = found;
  const count = resultIndex < 0 ? `${resultCount}+ matches` : `${resultIndex + 1} of ${resultCount}`;
  return (
    <div className="terminal-find">
      <span className="dim figures" role="status">
        {text && (resultCount ? count : "No matches")}
      </span>
      <input
        id={FIND_FIELD_ID}
        className="field"
        aria-label="Find in the terminal"
        placeholder="Find"
        spellCheck={false}
        value={text}
        onChange={({ target }) => {
          setText(target.value);
          // The newest output is the likeliest, so the search runs upwards.
          find("findPrevious", target.value);
        }}
        onKeyDown={onKeyDown}
      />
      <Tool icon="up" label="Earlier match" keys="Enter" onClick={() => find("findPrevious")} />
      <Tool icon="down" label="Later match" keys="Shift+Enter" onClick={() => find("findNext")} />
    </div>
  );
}
