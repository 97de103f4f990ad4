import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocketServer } from "ws";
import { z } from "zod";
import type { Reply } from "../../contract/bridge.ts";
import { MAX_MESSAGE_BYTES, SOCKET_PATH } from "../../contract/browser.ts";
import { messageOf, SfError } from "../../contract/errors.ts";
import { Host } from "../host.ts";
import { replyWith, serve } from "../requests.ts";
import { Access } from "./access.ts";
import { Connections } from "./connections.ts";
import { folderAt, listFolders } from "./folders.ts";
import { Pages, urlOf } from "./pages.ts";

/** The same port each time lets the browser remember the person's choices, such as the theme. */
export const USUAL_PORT = 7373;
const GOING_AWAY = 1001;
const GOODBYE_PATIENCE_MS = 500;

/** What the main process does for a window, the server does for a browser. */
const browserRequestSchema = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("launch-project") }),
  z.strictObject({ type: z.literal("folders"), path: z.string().max(4096).nullable() }),
  z.strictObject({ type: z.literal("open"), path: z.string().max(4096) }),
]);

export interface WebServer {
  /** With the token. */
  address: string;
  /** Stops its runs and terminals, and waits until they have ended. */
  close(): Promise<void>;
}

export async function startWebServer(folder: string | null, env: NodeJS.ProcessEnv, port?: number): Promise<WebServer> {
  const pages = new Pages();
  const http = createServer();
  const access = new Access(await listen(http, port));
  const connections = new Connections(answer);
  const host = new Host(env, (update) => connections.publish(update));
  const launched = replyWith(() => (folder ? host.open(folder) : null));

  function answer(request: unknown): Promise<Reply<unknown>> {
    const { data } = browserRequestSchema.safeParse(request);
    if (!data) return serve(host, request);
    if (data.type === "launch-project") return launched;
    const besideProject = (): string => {
      const root = host.projects().at(-1)?.root;
      return root ? dirname(root) : (folder ?? "~");
    };
    return replyWith(() => {
      const path = folderAt(data.path ?? besideProject(), env);
      return data.type === "open" ? host.open(path) : listFolders(path);
    });
  }

  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  http.on("request", (request, response) => void pages.answer(request, response, access));
  http.on("upgrade", (request, stream, head) => {
    stream.on("error", () => stream.destroy());
    const url = urlOf(request);
    if (url?.pathname !== SOCKET_PATH || !access.mayConnect(request)) {
      stream.end("HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n", () => stream.destroy());
      return;
    }
    const after = url.searchParams.get("after");
    sockets.handleUpgrade(request, stream, head, (socket) => connections.add(socket, after ? Number(after) : null));
  });

  return {
    address: access.address,
    async close(): Promise<void> {
      http.close();
      await host.close();
      // The replies of the stopped runs go out first.
      await sleep(0);
      for (const socket of sockets.clients) socket.close(GOING_AWAY);
      const closed = new Promise((resolve) => sockets.close(resolve));
      await Promise.race([closed, sleep(GOODBYE_PATIENCE_MS, undefined, { ref: false })]);
      for (const socket of sockets.clients) socket.terminate();
      http.closeAllConnections();
    },
  };
}

async function listen(http: Server, port: number | undefined): Promise<number> {
  try {
    await once(http.listen(port ?? USUAL_PORT, "127.0.0.1"), "listening");
    return (http.address() as AddressInfo).port;
  } catch (error) {
    if (port === undefined) return listen(http, 0);
    const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    throw new SfError(
      isTaken ? `Port ${port} is in use.` : `SF cannot listen on port ${port}: ${messageOf(error)}.`,
      "Give another with --port, or leave it out for a free one.",
    );
  }
}
