import type { ReactElement } from "react";
import type { ProjectView } from "../state/store.ts";

export function TerminalPanel(_props: { project: ProjectView }): ReactElement | null {
  return null;
}
