import { startTransition, useEffect, useRef, useState } from "react";
import type { Problem } from "../../../engine/contract/bridge.ts";
import {
  type AttemptView,
  type Draft,
  TRANSCRIPT_PAGE,
  type TranscriptEntry,
} from "../../../engine/contract/groups/agent.ts";
import { bridge } from "../../state/bridge.ts";
import type { Live } from "../../state/use-live.ts";

/** A reply in flight writes no events, so a live conversation is read by the clock. */
const POLL_MS = 100;

export interface Messages {
  /** A run of the conversation that reaches its end. */
  entries: TranscriptEntry[];
  draft: Draft | null;
}

interface Transcript extends Live<Messages> {
  showEarlier(): Promise<void>;
}

/** Fetches only what is new. While `mayForget` says so, older messages are let go, which keeps memory flat. */
export function useTranscript(
  root: string,
  { id: turnId, requests, status }: AttemptView,
  isLive: boolean,
  mayForget: () => boolean,
): Transcript {
  const held = useRef<Messages | null>(null);
  const [value, setValue] = useState<Messages | null>(null);
  const [problem, setProblem] = useState<Problem | null>(null);
  const [reloads, setReloads] = useState(0);

  useEffect(() => {
    let isGone = false;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const read = async (): Promise<void> => {
      const from = held.current ? endOf(held.current.entries) : undefined;
      const reply = await bridge.call(root, "transcript", { turnId, from });
      if (isGone) return;
      setProblem(reply.ok ? null : reply.problem);
      if (!reply.ok) return;
      const { entries: added, draft, total } = reply.value;
      const before = held.current;
      if (!before || added.length > 0 || JSON.stringify(draft) !== JSON.stringify(before.draft)) {
        const all = before && added.length === 0 ? before.entries : [...(before?.entries ?? []), ...added];
        held.current = { entries: mayForget() ? lastPageOf(all) : all, draft };
        // Drawn in slices, so that a page of Markdown never holds up typing.
        startTransition(() => setValue(held.current));
      }
      const isBehind = endOf(held.current?.entries ?? []) < total;
      if (isBehind || isLive) timer = setTimeout(read, isBehind ? 0 : POLL_MS);
    };
    void read();
    return () => {
      isGone = true;
      clearTimeout(timer);
    };
  }, [root, turnId, isLive, mayForget, requests, status, reloads]);

  const showEarlier = async (): Promise<void> => {
    const first = held.current?.entries[0]?.position;
    if (!first) return;
    const from = Math.max(0, first - TRANSCRIPT_PAGE);
    const reply = await bridge.call(root, "transcript", { turnId, from, limit: first - from });
    if (!reply.ok) return setProblem(reply.problem);
    if (held.current?.entries[0]?.position !== first) return;
    held.current = { ...held.current, entries: [...reply.value.entries, ...held.current.entries] };
    startTransition(() => setValue(held.current));
  };

  return { value: problem ? null : value, problem, reload: () => setReloads(reloads + 1), showEarlier };
}

function endOf(entries: TranscriptEntry[]): number {
  return (entries.at(-1)?.position ?? -1) + 1;
}

/** Cut before a reply, never among the results of its calls. */
function lastPageOf(entries: TranscriptEntry[]): TranscriptEntry[] {
  if (entries.length <= 2 * TRANSCRIPT_PAGE) return entries;
  const start = entries.slice(0, -TRANSCRIPT_PAGE).findLastIndex(({ message }) => message.role !== "tool");
  return start > 0 ? entries.slice(start) : entries;
}
