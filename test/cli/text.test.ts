import { expect, test } from "vitest";
import { table } from "../../engine/cli/text/printer.ts";

test("a table's columns stay aligned across an empty row", () => {
  expect(table([["a", "1"], [], ["longer", "2"], []])).toBe("a       1\n\nlonger  2\n");
});
