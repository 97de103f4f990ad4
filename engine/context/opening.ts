import { clipMiddle, paragraphs, section } from "../contract/format.ts";
import { MAX_KNOWLEDGE_CHARACTERS } from "../contract/groups/upkeep.ts";
import type { Unit } from "../contract/state.ts";
import type { Guidance } from "../knowledge/guidance.ts";
import { recall } from "../knowledge/memory.ts";
import type { Store } from "../store/store.ts";

const RECALLED = 30;

export interface Opening {
  guidance: Guidance[];
  instructions: string[];
  unit: Unit;
  brief: string;
  /** Why the attempt before this one stopped, and what the person said to that. */
  earlierBlock: { text: string; advice: string } | null;
}

/** A unit's first message. What is the same for every unit comes first, where a prompt cache can reuse it. */
export function openingMessage(store: Store, { guidance, instructions, unit, brief, earlierBlock }: Opening): string {
  const recalled = (kind: "decision" | "lesson"): string[] =>
    recall(store, kind, RECALLED).map(({ text }) => clipMiddle(text, MAX_KNOWLEDGE_CHARACTERS));
  return paragraphs(
    ...guidance.map(({ name, text }) => `<guidance file="${name}">\n${text}\n</guidance>`),
    section("Standing instructions", instructions),
    section(
      "Rules from the person",
      recall(store, "rule").map(({ text }) => text),
    ),
    `UNIT: ${unit.type} ${unit.id}`,
    brief,
    unit.type !== "plan-milestone" &&
      section("What the person has said since, which outranks the request and the plan", laterWords(store, unit)),
    section("Decisions so far", recalled("decision")),
    section("Lessons from earlier tasks", recalled("lesson")),
    earlierBlock && section("An earlier attempt stopped", clipMiddle(earlierBlock.text, 4000)),
    section("The person's advice", earlierBlock?.advice),
  );
}

/** Changes asked of the milestone's plan, and steers that an earlier unit of it has read. */
function laterWords(store: Store, unit: Unit): string[] {
  const [milestoneId] = unit.id.split("/");
  const rows = store.query<{ text: string }>(
    `SELECT words AS text, askedAt AS at FROM planRevisions WHERE milestoneId = ?
     UNION ALL SELECT text, createdAt FROM steers JOIN turns ON turns.id = turnId WHERE milestoneId = ? AND repliedAt
     ORDER BY at`,
    [milestoneId, milestoneId],
  );
  return rows.slice(-RECALLED).map(({ text }) => clipMiddle(text, MAX_KNOWLEDGE_CHARACTERS));
}
