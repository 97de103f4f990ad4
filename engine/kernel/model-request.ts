import type { Conversation } from "../agent/conversation.ts";
import { DraftWriter } from "../agent/draft.ts";
import type { Agent } from "../agent/loop.ts";
import { deliverSteers, markSteersRead } from "../agent/steering.ts";
import { formatDuration, oneLine, plural } from "../contract/format.ts";
import type { Message, ToolSchema } from "../contract/messages.ts";
import { type Failure, failure, Interruption, obstacle } from "../gates/failure.ts";
import { type Model, ModelError } from "../models/provider.ts";
import { requestReply } from "../models/request.ts";
import { affordableOutput, type Budget } from "./budget.ts";
import { haltIfAsked } from "./run-context.ts";
import type { UnitContext } from "./unit-type.ts";

/** Code and prose run at 3 to 4 bytes a token, so this errs high. */
const BYTES_PER_TOKEN_AT_WORST = 2;
const BYTES_PER_TOKEN = 4;

/** The one place where a model is paid: every limit is checked before the request, and its cost stored with the reply. */
export function modelRequester(context: UnitContext, model: Model, conversation: Conversation): Agent["request"] {
  const { run, store, audit, turnId, milestone } = context;
  const { preferences, catalogue } = run;
  return async (tools) => {
    haltIfAsked(run);
    const request = conversation.replies.length + 1;
    if (request > preferences.max_requests_per_unit) {
      const rationale = `The unit did not finish in ${plural(request - 1, "model request")} (max_requests_per_unit).`;
      throw new Interruption(failure("policy", "policy", rationale));
    }
    deliverSteers(store, audit, conversation);
    const { messages } = conversation;
    const inputTokens = inputAtWorst(context, messages, tools);
    const maxTokens = affordableOutput(budgetsOf(context), model.price, { inputTokens, maxTokens: model.maxTokens });
    if (typeof maxTokens !== "number") throw new Interruption(maxTokens);

    audit.emit("model.requested", { model: model.name, request });
    const startedAt = Date.now();
    const draft = new DraftWriter(store, catalogue.secrets, turnId, messages.length);
    draft.clear();
    const reply = await requestReply(
      model,
      { messages, tools, maxTokens },
      {
        signal: run.signal,
        idleMs: preferences.request_idle_seconds * 1000,
        onProgress: (soFar) => draft.update(soFar),
        onRetry: (error, waitMs) => {
          draft.clear();
          audit.emit("model.retrying", { model: model.name, error: catalogue.secrets.redact(error.message), waitMs });
          haltIfAsked(run);
        },
      },
    ).catch((error: unknown) => {
      draft.clear();
      throw error instanceof ModelError ? new Interruption(failureOf(error, model)) : error;
    });

    const { message } = reply;
    const usage = reply.usage ?? {
      input: Math.ceil(bytesOf([messages, tools]) / BYTES_PER_TOKEN),
      output: Math.ceil(bytesOf(message) / BYTES_PER_TOKEN),
      cacheRead: 0,
      cacheWrite: 0,
    };
    const record = (): void => {
      draft.clear();
      markSteersRead(store, turnId);
      const [at, usd] = [Date.now(), model.price?.(usage) ?? null];
      const calls = message.calls.map(({ name }) => name);
      store.requests.insert({ runId: run.id, turnId, milestoneId: milestone.id, model: model.name, ...usage, usd, at });
      audit.emit("model.replied", {
        model: model.name,
        text: oneLine(message.text, 300),
        calls,
        durationMs: at - startedAt,
      });
      audit.emit("cost.recorded", { model: model.name, usage, usd });
    };
    return { message, record };
  };
}

function budgetsOf({ run, store, milestone }: UnitContext): Budget[] {
  const scopes = [
    ["milestone_budget", { milestoneId: milestone.id }],
    ["run_budget", { runId: run.id }],
    ["budget_ceiling", {}],
  ] as const;
  return scopes
    .filter(([key]) => run.preferences[key] > 0)
    .map(([key, where]) => ({ key, limit: run.preferences[key], spent: store.spending(where).total }));
}

/** What the provider counted last time, plus a high estimate of what has been added since. */
function inputAtWorst(
  { store, turnId }: UnitContext,
  messages: readonly Message[],
  tools: readonly ToolSchema[],
): number {
  const counted = store.requests.last({ turnId })?.input;
  const added = counted
    ? messages.slice(messages.findLastIndex(({ role }) => role === "assistant"))
    : [messages, tools];
  return (counted ?? 0) + Math.ceil(bytesOf(added) / BYTES_PER_TOKEN_AT_WORST);
}

function bytesOf(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value));
}

function failureOf({ kind, message, retryAfterMs }: ModelError, model: Model): Failure {
  const rationale = `${model.name} failed. ${message}`;
  if (kind === "context-overflow") {
    const remedy =
      "Go on in a fresh context, with the files as they are: sf retry (or sf retry --model <a larger one>)";
    return failure("execution", "manual-attention", `The conversation outgrew the context of ${rationale}`, { remedy });
  }
  const step = {
    auth: "Correct the key (OPENAI_API_KEY or models.json)",
    billing: "Add credit with the provider",
    "unknown-model": "Correct the model's id or baseUrl in models.json",
    "bad-request": "Check that the model takes tools, and its compat settings in models.json",
    "rate-limit": `Wait ${retryAfterMs ? formatDuration(retryAfterMs) : "a while"}`,
    unavailable: "Check that the server is up",
  }[kind];
  return obstacle("execution", rationale, `${step}, then: sf autonomous (with --model <provider/id> to use another)`);
}
