import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { toolbox } from "../support/tools.ts";

const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le");

test.each([
  ["$& and $$ are spliced literally", "a b", "b", "$& $$", "a $& $$"],
  ["CRLF stays CRLF", "a\r\nb\r\nc\r\n", "a\nb", "x\ny\nz", "x\r\ny\r\nz\r\nc\r\n"],
  ["mixed line ends stay", "a\r\nb\nc\r\n", "b", "x", "a\r\nx\nc\r\n"],
  ["a match may start at a line end", "a\r\nb\r\n", "\nb", "\nx", "a\r\nx\r\n"],
  ["a byte-order mark stays", "\uFEFFa \nb\n", "a\nb", "x\ny", "\uFEFFx\ny\n"],
  ["UTF-16 stays UTF-16", utf16("é\r\nb"), "b", "ü", utf16("é\r\nü")],
  ["a Latin-1 byte stays", Buffer.from("caf\xe9 b", "latin1"), "b", "x", Buffer.from("caf\xe9 x", "latin1")],
  [
    "spaces typed for tabs become tabs",
    "{\n\tif (a)\n\t\tb;\n}\n",
    "  if (a)\n    b;",
    "  if (a)\n    if (c)\n      b;",
    "{\n\tif (a)\n\t\tif (c)\n\t\t\tb;\n}\n",
  ],
  ["indentation that was left out is put back", "    a\n    b\n", "a\nb", "a\nx\nb", "    a\n    x\n    b\n"],
])("%s", async (_name, before, wanted, replacement, after) => {
  using box = toolbox({ file: before });
  await box.use("edit", { path: "file", old_string: wanted, new_string: replacement });
  expect(readFileSync(join(box.root, "file"))).toEqual(Buffer.from(after));
});

test("an ambiguous edit changes nothing and names the lines; replace_all changes all and keeps the mode", async () => {
  using box = toolbox({ run: "#!/bin/sh\nx\nx\n" });
  const change = { path: "run", old_string: "x", new_string: "y" };

  expect(await box.use("edit", change)).toContain("2 places (lines 2, 3)");
  await box.use("edit", { ...change, replace_all: true });

  expect(readFileSync(join(box.root, "run"), "utf8")).toBe("#!/bin/sh\ny\ny\n");
  expect(statSync(join(box.root, "run")).mode & 0o100).toBe(0o100);
});

test("text that the file's encoding cannot hold is refused", async () => {
  using box = toolbox({ file: Buffer.from("caf\xe9", "latin1") });
  expect(await box.use("edit", { path: "file", old_string: "caf", new_string: "日本" })).toContain("cannot hold");
});

test("replacing text that stands exactly once equals a plain splice", async () => {
  const text = (minLength = 0) => fc.string({ unit: fc.constantFrom("a", "b", " ", "\t", "\n", "$", "é"), minLength });
  using box = toolbox();
  await fc.assert(
    fc.asyncProperty(text(), text(1), text(), text(), async (head, wanted, tail, replacement) => {
      const before = head + wanted + tail;
      fc.pre(before.indexOf(wanted) === before.lastIndexOf(wanted));
      await box.use("write", { path: "file", content: before });
      await box.use("edit", { path: "file", old_string: wanted, new_string: replacement });
      expect(readFileSync(join(box.root, "file"), "utf8")).toBe(head + replacement + tail);
    }),
    { seed: 3, numRuns: 300 },
  );
});
