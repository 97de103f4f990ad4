import type { ReactElement } from "react";
import { useApp } from "../state/store.ts";
import { ProblemCallout } from "../ui/callout.tsx";

export function OpenProblem(): ReactElement | null {
  const problem = useApp((state) => state.openProblem);
  return problem && <ProblemCallout problem={problem} onDismiss={() => useApp.setState({ openProblem: null })} />;
}
