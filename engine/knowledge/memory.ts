import type { KnowledgeRow, Store } from "../store/store.ts";

/** Keeps what a unit decided, learned or assumed, for later units and for DECISIONS.md. */
export function remember(
  store: Store,
  kind: KnowledgeRow["kind"],
  source: string,
  texts: readonly string[] = [],
): void {
  for (const text of texts.map((entry) => entry.trim())) {
    if (text && store.knowledge.count({ kind, text }) === 0) {
      store.knowledge.insert({ kind, text, source, createdAt: Date.now() });
    }
  }
}

/** The newest entries of a kind, oldest first. Those of a discarded milestone no longer hold. */
export function recall(store: Store, kind: KnowledgeRow["kind"], limit: number): KnowledgeRow[] {
  const condition = `kind = ? AND NOT EXISTS
    (SELECT 1 FROM milestones m WHERE m.status = 'discarded' AND source || '/' LIKE m.id || '/%')
    ORDER BY id DESC LIMIT ?`;
  return store.knowledge.select(condition, [kind, limit]).reverse();
}
