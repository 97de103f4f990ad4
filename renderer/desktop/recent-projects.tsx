import "./recent-projects.css";
import { type ReactElement, useEffect, useState } from "react";
import type { RecentProject } from "../../engine/contract/desktop.ts";
import { desktop } from "./desktop.ts";

/** What fits under the welcome in the smallest window. The File menu has the rest. */
const SHOWN = 5;

export function RecentProjects(): ReactElement | null {
  const [recent, setRecent] = useState<RecentProject[]>([]);
  useEffect(() => void desktop?.recentProjects().then(setRecent), []);
  const forget = async (root: string): Promise<void> => {
    await desktop?.forgetRecent(root);
    setRecent((await desktop?.recentProjects()) ?? []);
  };
  if (recent.length === 0) return null;
  return (
    <section className="recent" aria-label="Recent projects">
      <h2 className="caption">Recent</h2>
      <ul>
        {recent.slice(0, SHOWN).map(({ root, name }) => (
          <li key={root}>
            <button type="button" className="recent-open" title={root} onClick={() => desktop?.openRecent(root)}>
              <strong className="clipped">{name}</strong>
              <span className="dim clipped">{root}</span>
            </button>
            <button
              type="button"
              className="recent-forget"
              aria-label={`Remove ${name} from the list`}
              onClick={() => forget(root)}
            >
              ×
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}
