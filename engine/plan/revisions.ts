import { SfError } from "../contract/errors.ts";
import type { MilestonePlan } from "../contract/plan.ts";
import type { MilestoneTree } from "../contract/state.ts";
import type { Store } from "../store/store.ts";
import type { Table } from "../store/table.ts";
import { sliceAsPlan } from "./revise.ts";

/** A person's request to change a plan, with the plan as they read it. */
export interface PlanRevision {
  milestoneId: string;
  words: string;
  plan: MilestonePlan;
  askedAt: number;
}

export function planRevisions(store: Store): Table<PlanRevision> {
  return store.table<PlanRevision>("planRevisions", ["plan"]);
}

export function planOf({ id, title, charter, slices }: MilestoneTree): MilestonePlan {
  if (!charter) throw new SfError(`${id} has no plan yet.`, `Have it planned with: sf next ${id}`);
  return { title, ...charter, slices: slices.map(sliceAsPlan) };
}
