import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";

export interface Call {
  name: string;
  arguments: unknown;
}

/** A call, several calls in one reply, plain text, or a function that may also write the HTTP response itself. */
export type Step = Call | Call[] | string | ((request: Request, response: ServerResponse) => unknown);

/** Steps by `<type> <id>` or by `<type>`. A conversation's n-th request gets the n-th step; the last one repeats. */
export type Script = Record<string, Step[]>;

export interface Request {
  /** As on the `UNIT:` line. */
  unit: string;
  headers: Record<string, unknown>;
  // biome-ignore lint/suspicious/noExplicitAny: the wire format, as the server received it
  body: any;
  /** The last message's text, which is usually a tool's result. */
  last: string;
}

export function sendChunks(response: ServerResponse, chunks: object[], { done = true } = {}) {
  response.writeHead(200, { "content-type": "text/event-stream" });
  response.end(chunks.map((chunk) => `data: ${JSON.stringify(chunk)}\n\n`).join("") + (done ? "data: [DONE]\n\n" : ""));
}

export function sendError(response: ServerResponse, status: number, message: string, headers = {}) {
  response.writeHead(status, { "content-type": "application/json", ...headers });
  response.end(JSON.stringify({ error: { message } }));
}

/** An OpenAI-compatible endpoint on loopback. Like the real one, it refuses a history with an unanswered call. */
export async function startModelServer(script: Script) {
  const requests: Request[] = [];
  const server = createServer(async (incoming, response) => {
    const text = Buffer.concat(await incoming.toArray()).toString();
    const body = JSON.parse(text);
    const unit = /^UNIT: (.+)$/m.exec(body.messages.find(({ role }) => role === "user").content)?.[1] ?? "";
    const request = { unit, headers: incoming.headers, body, last: body.messages.at(-1).content };
    requests.push(request);
    const called = body.messages.flatMap((message) => (message.tool_calls ?? []).map(({ id }) => id));
    const answered = body.messages.flatMap((message) => message.tool_call_id ?? []);
    if (called.join() !== answered.join() || new Set(called).size < called.length) {
      return sendError(response, 400, "Every tool call needs its own id and one result");
    }

    const steps = script[unit] ?? script[unit.split(" ")[0]];
    if (!steps) return sendError(response, 400, `The script has nothing for ${unit}`);
    const step = steps[body.messages.filter(({ role }) => role === "assistant").length] ?? steps.at(-1);
    const reply = typeof step === "function" ? await step(request, response) : step;
    if (reply !== undefined) sendReply(response, reply, requests.length, text.length);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}/v1`,
    script,
    requests,
    requestsOf: (unit: string) => requests.filter((request) => request.unit.startsWith(unit)),
    /** The units in the order they were worked on. */
    units: () => requests.filter(({ body }) => body.messages.length === 2).map(({ unit }) => unit),
    [Symbol.dispose]() {
      server.closeAllConnections();
      server.close();
    },
  };
}

function sendReply(response: ServerResponse, reply: Call | Call[] | string, serial: number, requestLength: number) {
  const calls = (typeof reply === "string" ? [] : [reply].flat()).map((call, index) => ({
    index,
    id: `call_${serial}_${index}`,
    type: "function",
    function: { name: call.name, arguments: JSON.stringify(call.arguments) },
  }));
  sendChunks(response, [
    { choices: [{ index: 0, delta: calls.length ? { tool_calls: calls } : { content: reply } }] },
    { choices: [{ index: 0, delta: {}, finish_reason: calls.length ? "tool_calls" : "stop" }] },
    { choices: [], usage: { prompt_tokens: Math.ceil(requestLength / 4), completion_tokens: 100 } },
  ]);
}
