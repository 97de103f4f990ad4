import type { Spending } from "../results.ts";

export interface Share extends Spending {
  /** Unique within its list. */
  name: string;
}

/** The running total after a unit. */
export interface CostPoint {
  /** Units are counted from 1, in the order they ran or are expected to. */
  unit: number;
  name: string;
  usd: number;
  tokens: number;
  /** The share of this stretch's input that came from the cache. */
  cacheHitRate: number | null;
}

export interface Projection {
  /** What is spent, and what the rest is expected to cost. */
  usd: number;
  unitsLeft: number;
  /** Some spending, past or to come, has no figure. */
  isPartial: boolean;
}

export interface Metrics {
  /** Null for the whole project. */
  milestoneId: string | null;
  total: Spending;
  byPhase: Share[];
  bySlice: Share[];
  byModel: Share[];
  byMilestone: Share[];
  course: CostPoint[];
  /** USD: `milestone_budget`, or for the whole project `budget_ceiling`. Null when there is no limit. */
  budget: number | null;
  isFinished: boolean;
  /** Null when nothing is left, or when no priced unit of a kind that is left has finished. */
  projection: Projection | null;
}

export function cacheHitRate({ input_tokens: input, cache_read_tokens: read }: Spending): number | null {
  return input > 0 ? Math.min(1, read / input) : null;
}

export function tokensOf({ input_tokens: input, output_tokens: output }: Spending): number {
  return input + output;
}

export function hasPrice({ requests, unpriced_requests: unpriced }: Spending): boolean {
  return unpriced < requests;
}
