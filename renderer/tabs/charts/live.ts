import { useEffect, useRef } from "react";
import type { CommandInput, CommandName, CommandResults } from "../../../engine/contract/commands.ts";
import type { AuditEvent } from "../../../engine/contract/events.ts";
import type { ProjectView } from "../../state/store.ts";
import { type Live, useLive } from "../../state/use-live.ts";

/** All but the steps of a conversation, which come by the hundred and move no bar. */
export function changesWork({ category }: AuditEvent): boolean {
  return category === "orchestration" || category === "gate" || category === "git";
}

export function changesWorkOrCost(event: AuditEvent): boolean {
  return changesWork(event) || event.category === "cost" || event.type === "test.finished";
}

/** `useLive`, also read again when a run ends, since one that is killed writes no event. */
export function useChart<Name extends CommandName>(
  { root, status }: ProjectView,
  command: Name,
  input: CommandInput<Name>,
  changesIt: (event: AuditEvent) => boolean,
): Live<CommandResults[Name]> {
  const live = useLive(root, command, input, changesIt, { showsLast: true });
  const isRunning = Boolean(status?.running);
  const wasRunning = useRef(isRunning);
  useEffect(() => {
    if (wasRunning.current && !isRunning) live.reload();
    wasRunning.current = isRunning;
  });
  return live;
}
