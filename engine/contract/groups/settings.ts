import { z } from "zod";
import { type CommandSpec, count, milestone, prose } from "../command-spec.ts";
import type { Field } from "../fields.ts";
import type { Acknowledgement, RunResult, StatusResult } from "../results.ts";
import { PERMISSION_PROFILES, type PermissionProfile, RUN_CONTROLS, type RunControl } from "../state.ts";

/** Where a preference is kept, weakest first. `local` is for one project and lies outside its repository. */
export const SCOPES = ["global", "project", "local"] as const;
export type Scope = (typeof SCOPES)[number];

const scope = z
  .enum(SCOPES)
  .default("local")
  .describe("local: this project, for you alone; project: .sf/PREFERENCES.md; global: all your projects");
const word = z.string().trim().min(1).max(500);
const price = z.number().min(0).optional();
const lines = z.array(prose.min(1)).max(200).optional();
const task = word
  .regex(/^M\d+\/[^/]+\/[^/]+$/i, "expected a task such as M001/S01/T01")
  .describe("such as M001/S01/T01");

export const settingsCommands = {
  revise: {
    summary: "Have the plan that waits for you changed, in your own words",
    group: "Steer",
    argument: "words",
    input: z.strictObject({
      words: prose.min(1).describe("what should be different"),
      milestone: milestone.optional().describe("the milestone (default: the first whose plan waits)"),
    }),
  },
  "edit-task": {
    summary: "Change a task that has not started",
    group: "Steer",
    argument: "task",
    input: z.strictObject({
      task,
      title: word.optional().describe("its new title"),
      purpose: prose.optional().describe("why, and what the builder must know"),
      acceptance: lines.describe("its acceptance criteria"),
      verify: lines.describe("its check commands"),
      files: lines.describe("the files that it should change"),
    }),
  },
  "move-task": {
    summary: "Reorder a task within its slice",
    group: "Steer",
    argument: "task",
    input: z.strictObject({ task, to: count.describe("its new place, from 1") }),
  },
  "drop-task": {
    summary: "Take a task that has not started out of the plan",
    group: "Steer",
    argument: "task",
    input: z.strictObject({ task }),
  },
  use: {
    summary: "Choose this project's run control, permissions, model or budget, also during a run",
    group: "Steer",
    input: z.strictObject({
      control: z.enum(RUN_CONTROLS).optional().describe("how often SF stops for you"),
      permission: z.enum(PERMISSION_PROFILES).optional().describe("what the model may do"),
      model: word.optional().describe("the model, as provider/id"),
      budget: z.number().min(0).optional().describe("USD for one milestone; 0 is no limit"),
    }),
  },
  connect: {
    summary: "Connect OpenAI or any OpenAI-compatible server",
    group: "Set up",
    input: z.strictObject({
      url: z
        .url({ protocol: /^https?$/, error: "expected an address such as http://localhost:11434/v1" })
        .max(2000)
        .optional()
        .describe("the server's address (default: OpenAI)"),
      key: z
        .string()
        .trim()
        .max(4000)
        .optional()
        .describe("the key, a variable that holds it, or - for standard input"),
      model: word.optional().describe("the model's id on that server"),
      provider: word
        .regex(/^[a-z0-9][\w.-]*$/i, "expected letters, digits, dots and dashes")
        .optional()
        .describe("your name for the server (default: from its address)"),
      inputPrice: price.describe("USD for a million input tokens"),
      outputPrice: price.describe("USD for a million output tokens"),
    }),
  },
  disconnect: {
    summary: "Remove a connected model, and its key if no other model uses it",
    group: "Set up",
    argument: "model",
    input: z.strictObject({ model: word.describe("the model, as provider/id") }),
  },
  set: {
    summary: "Set a preference",
    group: "Set up",
    argument: "preference",
    input: z.strictObject({
      preference: prose.min(1).describe("its key, then its value, such as: milestone_budget 30"),
      scope,
    }),
  },
  unset: {
    summary: "Take a preference back",
    group: "Set up",
    argument: "key",
    input: z.strictObject({ key: word.describe("such as milestone_budget"), scope }),
  },
  models: { summary: "List the connected models", group: "Look", input: z.strictObject({}) },
  preferences: {
    summary: "List every preference with its value and where that comes from",
    group: "Look",
    input: z.strictObject({}),
  },
  controls: {
    summary: "Show the run control, permissions, model and budget that the next run takes",
    group: "Look",
    forViews: true,
    input: z.strictObject({}),
  },
  conversation: {
    summary: "Show the questions, answers and requests that shaped a plan",
    group: "Look",
    forViews: true,
    argument: "milestone",
    input: z.strictObject({ milestone: milestone.describe("the milestone, such as M001") }),
  },
  "status-changes": {
    summary: "Show the status, less the milestones that the caller already has",
    group: "Look",
    forViews: true,
    input: z.strictObject({
      known: z.record(z.string(), z.string()).default({}).describe("the stamps of an earlier result"),
    }),
  },
} as const satisfies Record<string, CommandSpec>;

export interface ListedModel {
  name: string;
  /** The server's host, without any credentials in its address. */
  host: string;
}

export interface PreferenceView extends Field {
  value: unknown;
  source: Scope | "default";
  /** What each file says, whether or not that takes effect. */
  written: Partial<Record<Scope, unknown>>;
  /** The repository's value loosens a limit, and its file is not trusted. */
  isIgnored: boolean;
}

export interface PreferencesResult {
  preferences: PreferenceView[];
  paths: Record<Scope, string>;
  warnings: string[];
}

export interface Controls {
  control: RunControl;
  permission: PermissionProfile;
  /** The model that builds tasks. Null while none is connected. */
  model: string | null;
  budget: number;
  models: ListedModel[];
}

/** One thing said while a milestone was planned and built. */
export interface Remark {
  speaker: "you" | "sf";
  text: string;
  at: number;
}

export interface StatusChanges {
  /** Its `milestones` are only those whose stamp is not the known one. */
  status: StatusResult;
  /** For every milestone, in order. */
  stamps: Record<string, string>;
}

export interface SettingsResults {
  revise: RunResult;
  "edit-task": Acknowledgement;
  "move-task": Acknowledgement;
  "drop-task": Acknowledgement;
  use: Acknowledgement;
  connect: Acknowledgement & { model: string };
  disconnect: Acknowledgement;
  set: Acknowledgement;
  unset: Acknowledgement;
  models: { models: ListedModel[]; path: string };
  preferences: PreferencesResult;
  controls: Controls;
  conversation: { remarks: Remark[] };
  "status-changes": StatusChanges;
}
