import "./lists.css";
import { useVirtualizer } from "@tanstack/react-virtual";
import { type KeyboardEvent, type ReactElement, useEffect, useRef } from "react";
import { plural } from "../../../engine/contract/format.ts";
import type { ChangedFile, ChangesResult, ReviewComment } from "../../../engine/contract/review.ts";

const ROW_HEIGHT = 28;
const MARKS = { added: "A", deleted: "D", modified: "M", renamed: "R" } as const;

interface Props {
  changes: ChangesResult;
  comments: ReviewComment[];
  current: ChangedFile;
  onOpen(path: string): void;
  onToggleViewed(file: ChangedFile): void;
}

/** One stop for Tab, however many files there are: the arrow keys move within it. */
export function FileList({
  changes: { files, omitted },
  comments,
  current,
  onOpen,
  onToggleViewed,
}: Props): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualizer({
    count: files.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 12,
  });
  const at = files.indexOf(current);
  useEffect(() => {
    rows.scrollToIndex(at);
    if (scroller.current?.contains(document.activeElement)) {
      scroller.current.querySelector<HTMLElement>("[aria-current=true]")?.focus();
    }
  }, [rows, at]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const next = files[at + ({ ArrowDown: 1, ArrowUp: -1 }[event.key] ?? Number.NaN)];
    if (!next) return;
    event.preventDefault();
    onOpen(next.path);
  };

  return (
    <section className="changed-files" aria-label="Changed files">
      <h2 className="caption">
        Files
        <span className="figures">
          {files.filter(({ isViewed }) => isViewed).length} of {files.length} viewed
        </span>
      </h2>
      <div ref={scroller} className="changed-files-scroller">
        <ul style={{ height: rows.getTotalSize() }} onKeyDown={onKeyDown}>
          {rows.getVirtualItems().map(({ index, start }) => {
            const file = files[index];
            if (!file) return null;
            const tabIndex = file === current ? 0 : -1;
            const open = comments.filter(({ path, unitId }) => path === file.path && !unitId).length;
            return (
              <li key={file.path} style={{ top: start, height: ROW_HEIGHT }} data-viewed={file.isViewed}>
                <input
                  type="checkbox"
                  aria-label={`Viewed ${file.path}`}
                  title="Viewed (V)"
                  tabIndex={tabIndex}
                  checked={file.isViewed}
                  onChange={() => onToggleViewed(file)}
                />
                <button
                  type="button"
                  aria-current={file === current}
                  title={file.path}
                  tabIndex={tabIndex}
                  onClick={() => onOpen(file.path)}
                >
                  <FileName path={file.path} />
                  {open > 0 && (
                    <span className="comment-count" role="img" aria-label={plural(open, "comment")}>
                      {open}
                    </span>
                  )}
                  <LineCounts lines={file.lines} />
                  <span className="file-mark" role="img" aria-label={file.status}>
                    {MARKS[file.status]}
                  </span>
                </button>
              </li>
            );
          })}
        </ul>
      </div>
      {omitted > 0 && <p className="dim">And {plural(omitted, "more file")}. Choose a task to see fewer.</p>}
    </section>
  );
}

/** The name before its folder, so that it is the folder that a narrow list cuts short. */
export function FileName({ path }: { path: string }): ReactElement {
  const cut = path.lastIndexOf("/");
  return (
    <span className="file-name clipped">
      <bdi>{path.slice(cut + 1)}</bdi> {cut > 0 && <bdi className="dim">{path.slice(0, cut)}</bdi>}
    </span>
  );
}

export function LineCounts({ lines }: Pick<ChangedFile, "lines">): ReactElement {
  return (
    <span className="line-counts figures">
      {!lines && <span className="dim">binary</span>}
      {lines && lines.added > 0 && <span data-tone="good">+{lines.added.toLocaleString("en-US")}</span>}
      {lines && lines.removed > 0 && <span data-tone="bad">−{lines.removed.toLocaleString("en-US")}</span>}
    </span>
  );
}
