import type { ServerResponse } from "node:http";
import type { Call } from "../support/model-server.ts";

/** A reply that the test sends piece by piece. */
export function stream() {
  const opened = Promise.withResolvers<ServerResponse>();
  const send = async (choice: object, usage?: object) =>
    (await opened.promise).write(`data: ${JSON.stringify({ choices: [choice], usage })}\n\n`);
  return {
    step(_request: unknown, response: ServerResponse) {
      response.writeHead(200, { "content-type": "text/event-stream" });
      opened.resolve(response);
    },
    reached: opened.promise,
    say: (content: string) => send({ delta: { content } }),
    breakOff: async () => (await opened.promise).destroy(),
    async end(calls: Call[]) {
      const tool_calls = calls.map(({ name, arguments: input }, index) => ({
        index,
        function: { name, arguments: JSON.stringify(input) },
      }));
      await send({ delta: { tool_calls }, finish_reason: "tool_calls" }, { prompt_tokens: 8000, completion_tokens: 9 });
      (await opened.promise).end("data: [DONE]\n\n");
    },
  };
}
