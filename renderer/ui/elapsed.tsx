import { type ReactElement, useEffect, useState } from "react";
import { formatDuration } from "../../engine/contract/format.ts";

/** The time since a moment. It ticks by itself, so that nothing around it is drawn again. */
export function Elapsed({ since }: { since: number }): ReactElement {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  const seconds = Math.max(0, Math.floor((now - since) / 1000));
  return <span className="figures">{seconds < 60 ? `${seconds} s` : formatDuration(seconds * 1000)}</span>;
}
