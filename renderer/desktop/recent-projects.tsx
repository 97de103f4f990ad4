import type { ReactElement } from "react";

export function RecentProjects(): ReactElement | null {
  return null;
}
