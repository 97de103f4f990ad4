import { parse } from "shell-quote";

export interface SimpleCommand {
  /** The program and its arguments, without leading `NAME=value` words or redirections. */
  words: string[];
  /** The operator in front of it: `&&`, `||`, `|`, `;` or `&`. The first command has `;`. */
  after: string;
}

const SEPARATORS = new Set(["&&", "||", "|", "|&", ";", "&"]);
const KEYWORDS = new Set(["if", "then", "else", "elif", "fi", "while", "until", "do", "done", "{", "}"]);
const HERE_DOCUMENT = /<<-?\s*(["']?)(\w+)\1([^\n]*)\n[\s\S]*?\n\s*\2(?=\n|$)/g;
const QUOTED_OR_LINE_END = /'[^']*'|"(?:\\[\s\S]|[^"\\])*"|\\[\s\S]|(?<=^|\s)#[^\n]*|(?:&&|\|\|?)\s*\n|\n/g;

/**
 * Splits a shell line into the commands that it plainly runs. It does not evaluate anything, so it informs a
 * judgement of honest commands; it is no defence against one written to hide.
 */
export function simpleCommands(line: string): SimpleCommand[] {
  const commands: SimpleCommand[] = [];
  let current: SimpleCommand = { words: [], after: ";" };
  let isRedirectTarget = false;
  for (const token of tokens(line)) {
    const operator = typeof token === "string" ? null : token.op;
    if (operator && SEPARATORS.has(operator)) {
      commands.push(current);
      current = { words: [], after: operator };
    } else if (operator === "(" || operator === ")") {
      if (current.words.length) commands.push(current);
      current = { words: [], after: current.words.length ? "(" : current.after };
    } else if (operator) {
      // The 2 of `2>&1` arrives as a word of its own.
      if (/^[012]$/.test(current.words.at(-1) ?? "") && current.words.at(-2) !== "exit") current.words.pop();
    } else if (typeof token === "string" && !isRedirectTarget) {
      const isPreamble = current.words.length === 0 && (KEYWORDS.has(token) || /^\w+=/.test(token));
      if (!isPreamble) current.words.push(token);
    }
    isRedirectTarget = operator !== null && /[<>]/.test(operator);
  }
  return [...commands, current].filter(({ words }) => words.length > 0);
}

function tokens(line: string): (string | { op: string })[] {
  // shell-quote knows neither here-documents nor that a line end separates commands.
  const flat = line.replace(HERE_DOCUMENT, "$3").replace(QUOTED_OR_LINE_END, (match) => {
    if (match === "\n") return " ; ";
    if (match === "\\\n" || match.startsWith("#")) return " ";
    return /^[&|]/.test(match) ? match.trim() : match;
  });
  try {
    return parse(flat, (name) => `$${name}`).flatMap((entry): (string | { op: string })[] => {
      if (typeof entry === "string") return [entry];
      if ("comment" in entry) return [];
      return entry.op === "glob" ? [entry.pattern] : [entry];
    });
  } catch {
    return flat.split(/\s+/);
  }
}
