import { z } from "zod";

/** What a form needs to know to ask for a preference or for a command's input. */
export interface Field {
  name: string;
  description: string;
  kind: "boolean" | "choice" | "number" | "text" | "list" | "json";
  choices: string[];
  isRequired: boolean;
}

export function fieldOf(name: string, schema: z.ZodType): Field {
  const json = z.toJSONSchema(schema, { io: "input", unrepresentable: "any" });
  // Of several ways to write a value, the first is the plain one.
  const { type, items } = json.anyOf?.[0] ?? json;
  const choices = (json.enum ?? (json.const === undefined ? [] : [json.const])).map(String);
  const holdsText = typeof items === "object" && "type" in items && items.type === "string";
  const kinds: Record<string, Field["kind"]> = {
    boolean: "boolean",
    number: "number",
    integer: "number",
    string: "text",
    array: holdsText ? "list" : "json",
  };
  return {
    name,
    description: schema.description ?? "",
    kind: choices.length ? "choice" : (kinds[String(type)] ?? "json"),
    choices,
    isRequired: !schema.safeParse(undefined).success,
  };
}
