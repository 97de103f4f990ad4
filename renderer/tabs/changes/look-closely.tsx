import "./lists.css";
import { type ReactElement, useState } from "react";
import { CONCERN_LABELS, type Concern } from "../../../engine/contract/review.ts";
import { Button } from "../../ui/button.tsx";
import { Dot } from "../../ui/marks.tsx";
import { FileName } from "./file-list.tsx";

const PAGE = 50;

export function LookClosely({
  concerns,
  onShow,
}: {
  concerns: Concern[];
  onShow(concern: Concern): void;
}): ReactElement | null {
  const [limit, setLimit] = useState(PAGE);
  if (concerns.length === 0) return null;
  return (
    <section className="look-closely" aria-label="Look closely">
      <h2 className="caption">
        Look closely <span className="figures">{concerns.length}</span>
      </h2>
      <ul>
        {concerns.slice(0, limit).map((concern) => {
          const { kind, path, text, unitId, holdsMerge } = concern;
          return (
            <li key={`${unitId} ${path} ${text}`}>
              <button type="button" title={path ? `${path}\n${text}` : undefined} onClick={() => onShow(concern)}>
                <Dot tone={holdsMerge ? "bad" : "attention"} />
                {path ? <FileName path={path} /> : <span className="prose">{text}</span>}
                <span className="dim prose">
                  {CONCERN_LABELS[kind]}
                  {kind === "new-dependency" && ` · ${text}`}
                  {holdsMerge && " · needs your approval"}
                </span>
              </button>
            </li>
          );
        })}
        {concerns.length > limit && (
          <li>
            <Button look="quiet" onClick={() => setLimit(limit + PAGE)}>
              Show more
            </Button>
          </li>
        )}
      </ul>
    </section>
  );
}
