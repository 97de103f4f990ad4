import { isUtf8 } from "node:buffer";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { messageOf, SfError } from "../contract/errors.ts";

const MAX_USER_FILE_BYTES = 1024 * 1024;

export type TextEncoding = "utf8" | "utf16le" | "utf16be" | "latin1";

/** `latin1` stands for any one-byte code page: it is the reading that loses no byte. */
export function detectEncoding(bytes: Buffer): TextEncoding {
  if (bytes.length % 2 === 0) {
    if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf16le";
    if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf16be";
    // Without a mark, UTF-16 shows in the zero byte beside each of the first ASCII letters.
    const start = [...bytes.subarray(0, 8)].map((byte) => (byte === 0 ? "0" : "x")).join("");
    if (start === "x0x0x0x0") return "utf16le";
    if (start === "0x0x0x0x") return "utf16be";
  }
  return isUtf8(bytes) ? "utf8" : "latin1";
}

/** Keeps any byte-order mark, so that `encode` gives the same bytes back. */
export function decode(bytes: Buffer, encoding: TextEncoding): string {
  return encoding === "utf16be" ? Buffer.from(bytes).swap16().toString("utf16le") : bytes.toString(encoding);
}

export function encode(text: string, encoding: TextEncoding): Buffer {
  return encoding === "utf16be" ? Buffer.from(text, "utf16le").swap16() : Buffer.from(text, encoding);
}

/** Text as people save it (a byte-order mark, UTF-16, CRLF), read as clean text. A code page is never guessed. */
export function decodeUserText(bytes: Buffer, name: string): string {
  const encoding = detectEncoding(bytes);
  if (encoding === "latin1") {
    const lines = decode(bytes, encoding).split("\n");
    const line = lines.findIndex((text) => !isUtf8(encode(text, encoding))) + 1;
    throw new SfError(`${name}, line ${line}: the text is neither UTF-8 nor UTF-16.`, "Save it as UTF-8.");
  }
  return decode(bytes, encoding)
    .replace(/^\uFEFF+/, "")
    .replace(/\r\n?/g, "\n");
}

export function readUserText(path: string): string {
  let bytes: Buffer;
  try {
    if (statSync(path).size > MAX_USER_FILE_BYTES) throw new Error("it is larger than 1 MB");
    bytes = readFileSync(path);
  } catch (error) {
    const cause = existsSync(path) ? messageOf(error) : "there is no such file";
    throw new SfError(`${path} cannot be read: ${cause}.`, "Check the path, and that it is a text file of up to 1 MB.");
  }
  return decodeUserText(bytes, path);
}

/** Replaces a person's file whole or not at all, in the encoding and with the line ends that it had. */
export function writeUserText(path: string, text: string, mode?: number): void {
  const exists = existsSync(path);
  const target = exists ? realpathSync(path) : path;
  const before = exists ? readFileSync(target) : Buffer.alloc(0);
  const encoding = detectEncoding(before);
  const oldText = decode(before, encoding);
  const mark = oldText.startsWith("\uFEFF") ? "\uFEFF" : "";
  const bytes = encode(mark + (oldText.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text), encoding);
  const draft = `${target}.${process.pid}.tmp`;
  try {
    if (bytes.length > MAX_USER_FILE_BYTES) throw new Error("it would be larger than 1 MB");
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(draft, bytes, { flag: "wx", mode: mode ?? (exists ? statSync(target).mode : undefined) });
    renameSync(draft, target);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw new SfError(
      `${path} cannot be written: ${messageOf(error)}.`,
      "It is untouched. Check the disk and its folder.",
    );
  }
}

/** Finds a file that a person named, in whichever letter case they used. */
export function findUserFile(folder: string, name: string): string | null {
  if (existsSync(join(folder, name))) return join(folder, name);
  const match = existsSync(folder) && readdirSync(folder).find((entry) => entry.toLowerCase() === name.toLowerCase());
  return match && existsSync(join(folder, match)) ? join(folder, match) : null;
}
