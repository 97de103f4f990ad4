import { z } from "zod";
import type {
  Acknowledgement,
  HistoryResult,
  InitResult,
  LogsResult,
  QueryResult,
  RunResult,
  StatusResult,
} from "./results.ts";
import { PERMISSION_PROFILES, RUN_CONTROLS } from "./state.ts";

export const MAX_BRIEF_CHARACTERS = 100_000;
/** The longest delay that a JavaScript timer can hold. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

const prose = z.string().trim().max(MAX_BRIEF_CHARACTERS);
const milestone = z
  .string()
  .toUpperCase()
  .regex(/^M\d+$/, "expected a milestone id such as M001");
const anyMilestone = milestone.optional().describe("the milestone, such as M001 (default: the first unfinished one)");
const count = z.number().int().min(1).max(100_000);

const runOptions = {
  model: z.string().min(1).optional().describe("the model, as provider/id"),
  permission: z.enum(PERMISSION_PROFILES).optional().describe("what the model may do"),
  timeout: z.number().int().min(0).max(MAX_TIMEOUT_MS).optional().describe("stop after this many milliseconds"),
};

const controlOptions = {
  autonomous: z.boolean().optional().describe("go on to the merge without stopping for approval"),
  control: z.enum(RUN_CONTROLS).optional().describe("how often SF stops for you"),
  ...runOptions,
};

export interface CommandSpec {
  summary: string;
  group: "Build" | "Steer" | "Look" | "Set up";
  input: z.ZodObject;
  /** The field that is typed without a flag. */
  argument?: string;
}

/** Every surface derives from this table: the CLI, its help, the reference and the window's bridge. */
export const commands = {
  "new-milestone": {
    summary: "Plan something new and, with --autonomous, build and merge it",
    group: "Build",
    argument: "intent",
    input: z.strictObject({
      intent: prose.optional().describe("what you want built"),
      context: z.string().optional().describe("a file that holds the brief, or - for standard input"),
      contextText: prose.optional().describe("the brief itself"),
      ...controlOptions,
    }),
  },
  autonomous: {
    summary: "Go on until everything is merged, also after a pause or a crash",
    group: "Build",
    argument: "milestone",
    input: z.strictObject({ milestone: anyMilestone, ...runOptions }),
  },
  next: {
    summary: "Run one unit of work",
    group: "Build",
    argument: "milestone",
    input: z.strictObject({ milestone: anyMilestone, control: controlOptions.control, ...runOptions }),
  },
  demo: {
    summary: "Watch SF build a feature in a sample project; needs no key",
    group: "Build",
    input: z.strictObject({}),
  },
  approve: {
    summary: "Accept what waits (a plan, a step, a command or a merge) and go on",
    group: "Steer",
    argument: "milestone",
    input: z.strictObject({ milestone: anyMilestone, ...controlOptions }),
  },
  answer: {
    summary: "Answer the model's question, or refuse a command and say why",
    group: "Steer",
    argument: "text",
    input: z.strictObject({ text: prose.min(1).describe("your answer, or an option's number"), ...controlOptions }),
  },
  retry: {
    summary: "Try a blocked unit again in a fresh context",
    group: "Steer",
    argument: "advice",
    input: z.strictObject({
      advice: prose.optional().describe("what the model should do differently"),
      replan: z.boolean().optional().describe("plan the rest of the slice again first"),
      milestone: anyMilestone,
      ...controlOptions,
    }),
  },
  pause: {
    summary: "End the run before its next model request",
    group: "Steer",
    input: z.strictObject({}),
  },
  stop: {
    summary: "End the run now; its work is kept",
    group: "Steer",
    input: z.strictObject({}),
  },
  discard: {
    summary: "Give up a milestone; its work stays reachable under refs/sf/",
    group: "Steer",
    argument: "milestone",
    input: z.strictObject({ milestone: milestone.describe("the milestone, such as M001") }),
  },
  status: {
    summary: "Show the plan, its progress and what waits for you",
    group: "Look",
    input: z.strictObject({}),
  },
  history: {
    summary: "List the units that ran, with their time and cost",
    group: "Look",
    input: z.strictObject({ limit: count.default(30).describe("how many, counted from the newest") }),
  },
  logs: {
    summary: "Show the audit log, or one unit's conversation",
    group: "Look",
    argument: "unit",
    input: z.strictObject({
      unit: z.string().optional().describe("a unit, such as M001/S01/T01, or an attempt's id from sf history"),
      limit: count.default(50).describe("how many events, counted from the newest"),
    }),
  },
  query: {
    summary: "Print the state as JSON, with no model call",
    group: "Look",
    input: z.strictObject({}),
  },
  init: {
    summary: "Set up .sf/ and show the checks and the model that SF found",
    group: "Set up",
    input: z.strictObject({}),
  },
  trust: {
    summary: "Let this repository's PREFERENCES.md loosen limits",
    group: "Set up",
    input: z.strictObject({}),
  },
} as const satisfies Record<string, CommandSpec>;

export interface CommandResults {
  "new-milestone": RunResult;
  autonomous: RunResult;
  next: RunResult;
  /** `root` is where the sample project was copied to. */
  demo: RunResult & { root: string };
  approve: RunResult;
  answer: RunResult;
  retry: RunResult;
  pause: Acknowledgement;
  stop: Acknowledgement;
  discard: Acknowledgement;
  status: StatusResult;
  history: HistoryResult;
  logs: LogsResult;
  query: QueryResult;
  init: InitResult;
  trust: Acknowledgement;
}

export type CommandName = keyof typeof commands;
/** What a caller passes. */
export type CommandInput<Name extends CommandName> = z.input<(typeof commands)[Name]["input"]>;
/** What a handler receives: checked, with defaults filled in. */
export type CommandArguments<Name extends CommandName> = z.output<(typeof commands)[Name]["input"]>;
export type RunOptions = Omit<CommandArguments<"approve">, "milestone">;

export function isCommandName(name: string): name is CommandName {
  return Object.hasOwn(commands, name);
}
