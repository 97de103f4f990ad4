import { setTimeout as sleep } from "node:timers/promises";
import { type Model, ModelError, type ModelRequest, type Provider, type Reply, type StreamHooks } from "./provider.ts";

/** Each SDK is loaded when it is first needed. */
const PROVIDERS: Record<Model["api"], () => Promise<{ provider: Provider }>> = {
  "openai-completions": () => import("./openai-chat/provider.ts"),
  replay: () => import("./replay.ts"),
};

const BACKOFF_MS = [500, 1000, 2000, 4000, 8000];
/** A server that asks for a longer wait than this is reported to the person instead. */
const LONGEST_WAIT_MS = 120_000;

export interface RequestOptions {
  signal: AbortSignal;
  idleMs: number;
  onRetry: (error: ModelError, waitMs: number) => void;
  onProgress?: StreamHooks["onProgress"];
}

/** The one retry layer. A reply that breaks off is discarded whole. */
export async function requestReply(model: Model, request: ModelRequest, options: RequestOptions): Promise<Reply> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await attemptOnce(model, request, options);
    } catch (error) {
      const backoff = BACKOFF_MS[attempt];
      if (!(error instanceof ModelError) || backoff === undefined) throw error;
      const waitMs = error.retryAfterMs ?? backoff;
      if (!["rate-limit", "unavailable"].includes(error.kind) || waitMs > LONGEST_WAIT_MS) throw error;
      options.onRetry(error, waitMs);
      await sleep(waitMs, undefined, { signal: options.signal });
    }
  }
}

async function attemptOnce(model: Model, request: ModelRequest, options: RequestOptions): Promise<Reply> {
  const { signal, idleMs } = options;
  const { provider } = await PROVIDERS[model.api]();
  const stalled = new AbortController();
  const timer = setTimeout(() => stalled.abort(), idleMs);
  try {
    return await provider(model, request, {
      signal: AbortSignal.any([signal, stalled.signal]),
      onProgress: (soFar) => {
        timer.refresh();
        options.onProgress?.(soFar);
      },
    });
  } catch (error) {
    signal.throwIfAborted();
    throw stalled.signal.aborted ? new ModelError("unavailable", `No progress for ${idleMs / 1000} s`) : error;
  } finally {
    clearTimeout(timer);
  }
}
