import { randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { SOCKET_PROTOCOL } from "../../contract/browser.ts";

const newSecret = (): string => randomBytes(24).toString("base64url");

/**
 * Decides who is answered. The token opens everything. The cookie opens only the page's files, because a browser
 * also sends it to every other server on this machine, whatever its port.
 */
export class Access {
  readonly #port: number;
  readonly #token = newSecret();
  readonly #cookie: string;

  constructor(port: number) {
    this.#port = port;
    this.#cookie = `sf-${port}=${newSecret()}`;
  }

  get address(): string {
    return `http://127.0.0.1:${this.#port}/?token=${this.#token}`;
  }

  get cookieHeader(): string {
    return `${this.#cookie}; Path=/; HttpOnly; SameSite=Strict`;
  }

  mayLoadFiles(request: IncomingMessage, url: URL): boolean {
    const cookies = request.headers.cookie?.split(/;\s*/) ?? [];
    const hasToken = isSame(url.searchParams.get("token") ?? "", this.#token);
    return this.#isFromOwnPage(request) && (hasToken || cookies.some((cookie) => isSame(cookie, this.#cookie)));
  }

  mayConnect(request: IncomingMessage): boolean {
    const [protocol, token = ""] = request.headers["sec-websocket-protocol"]?.split(/,\s*/) ?? [];
    const isOwn = this.#isFromOwnPage(request) && request.headers.origin !== undefined;
    return isOwn && protocol === SOCKET_PROTOCOL && isSame(token, this.#token);
  }

  /** Another site gives itself away by its Origin, or by its Host if it points its own name at this machine. */
  #isFromOwnPage({ headers: { host, origin } }: IncomingMessage): boolean {
    const isOwnHost = ["127.0.0.1", "localhost"].some((name) => host === new URL(`http://${name}:${this.#port}`).host);
    return isOwnHost && (origin === undefined || origin === `http://${host}`);
  }
}

function isSame(given: string, secret: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}
