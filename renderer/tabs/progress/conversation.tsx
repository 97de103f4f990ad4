import "./conversation.css";
import { type ReactElement, useEffect, useRef } from "react";
import type { AuditEvent } from "../../../engine/contract/events.ts";
import { useLive } from "../../state/use-live.ts";

const addsRemark = ({ type }: AuditEvent): boolean => /^(wait|plan)\./.test(type);

interface Props {
  root: string;
  milestoneId: string;
  /** Keeps the newest remark in view. */
  follows?: boolean;
}

/** The intent, SF's questions with their answers, and the changes that were asked for. */
export function Conversation({ root, milestoneId, follows }: Props): ReactElement {
  const { value, problem } = useLive(root, "conversation", { milestone: milestoneId }, addsRemark);
  const list = useRef<HTMLOListElement>(null);
  const count = value?.remarks.length;
  useEffect(() => {
    if (follows && count) list.current?.lastElementChild?.scrollIntoView({ block: "nearest" });
  }, [follows, count]);
  if (!value) return <p className="dim">{problem?.message ?? "Loading…"}</p>;
  return (
    <ol ref={list} className="conversation" aria-label="Conversation">
      {value.remarks.map(({ speaker, text, at }) => (
        <li key={`${at} ${speaker} ${text}`} data-speaker={speaker}>
          <span className="dim">{speaker === "sf" ? "SF" : "You"}</span>
          <p className="prose">{text}</p>
        </li>
      ))}
    </ol>
  );
}
