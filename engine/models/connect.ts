import { existsSync } from "node:fs";
import { applyEdits, type JSONPath, modify } from "jsonc-parser";
import { readUserText, writeUserText } from "../config/text-file.ts";
import type { CommandArguments } from "../contract/commands.ts";
import { SfError } from "../contract/errors.ts";
import { DEFAULT_OPENAI_MODEL, OPENAI_URL } from "./catalogue.ts";
import { modelsFilePath, readModelsFile } from "./models-file.ts";

const OWNER_ONLY = 0o600;

/** Adds a model to models.json, or updates it there, keeping the file's comments. Returns its name. */
export function connectModel(home: string, connection: CommandArguments<"connect">): string {
  const { url, key, inputPrice, outputPrice } = connection;
  const providers = new Map(Object.entries(readModelsFile(home)));
  const isAtUrl = (name: string): boolean => isSameAddress(providers.get(name)?.baseUrl ?? OPENAI_URL, url ?? "");
  const name = connection.provider ?? (url ? ([...providers.keys()].find(isAtUrl) ?? nameFor(url)) : "openai");
  const known = providers.get(name);
  const isOpenAi = name === "openai";
  const id = connection.model ?? known?.models[0]?.id ?? (isOpenAi ? DEFAULT_OPENAI_MODEL : undefined);

  if (url && (known || isOpenAi) && !isAtUrl(name)) {
    // Moving it would send the key that it holds to another server.
    throw new SfError(
      `The provider "${name}" has another address.`,
      "Give this server a name of its own (--provider).",
    );
  }
  if (!url && !known && !(isOpenAi && key)) {
    throw new SfError("Give an OpenAI key, or a server's address.", "For example: sf connect --key OPENAI_API_KEY");
  }
  if (!id) throw new SfError("Name the model to use on that server.", "For example: --model qwen3-coder");
  if (key && !key.startsWith("!") && /[^\x21-\x7e]/.test(key)) {
    throw new SfError("The key holds a space or a character that no key has.", "Copy it again, and nothing around it.");
  }
  if ((inputPrice === undefined) !== (outputPrice === undefined)) {
    throw new SfError("A price needs both its input and its output rate.", "Give both, or neither.");
  }

  const path = modelsFilePath(home);
  let text = existsSync(path) ? readUserText(path) : "";
  const put = (place: JSONPath, value: unknown): void => {
    const formattingOptions = { insertSpaces: true, tabSize: 2, eol: "\n" };
    text = applyEdits(text, modify(text, ["providers", name, ...place], value, { formattingOptions }));
  };
  if (url && !known) put(["baseUrl"], url.replace(/\/+$/, ""));
  if (key) put(["apiKey"], key);
  const models = known?.models ?? [];
  const listedAt = models.findIndex((model) => model.id === id);
  if (models.length === 0) put(["models"], [{ id }]);
  else if (listedAt === -1) put(["models", -1], { id });
  if (inputPrice !== undefined) {
    const at = listedAt === -1 ? models.length : listedAt;
    put(["models", at, "cost", "input"], inputPrice);
    put(["models", at, "cost", "output"], outputPrice);
  }
  writeUserText(path, `${text.trimEnd()}\n`, OWNER_ONLY);
  return `${name}/${id}`;
}

function isSameAddress(first: string, second: string): boolean {
  return first.replace(/\/+$/, "") === second.replace(/\/+$/, "");
}

/** `https://api.example.com/v1` is `example`, and `http://localhost:11434/v1` is `local-11434`. */
function nameFor(url: string): string {
  const { hostname, port } = new URL(url);
  const isLocal = ["localhost", "127.0.0.1", "[::1]"].includes(hostname);
  const site = /[a-z]$/.test(hostname) ? (hostname.split(".").at(-2) ?? hostname) : hostname.replace(/[^\w.]/g, "");
  return [isLocal ? "local" : site, port].filter(Boolean).join("-");
}
