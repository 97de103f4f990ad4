import type { Terminal } from "@xterm/xterm";

/** The sequences with which a program asks a terminal what it is, where its cursor stands and which modes are on. */
const QUESTIONS = [
  { final: "c" },
  { prefix: ">", final: "c" },
  { final: "n" },
  { prefix: "?", final: "n" },
  { intermediates: "$", final: "p" },
  { prefix: "?", intermediates: "$", final: "p" },
];
const COLOUR_COMMANDS = [4, 10, 11, 12];

/** Whoever asked in old output has gone, and an answer now would be typed at the prompt. */
export function ignoreReplayedQuestions({ parser }: Terminal, isReplaying: () => boolean): void {
  for (const question of QUESTIONS) parser.registerCsiHandler(question, isReplaying);
  for (const id of COLOUR_COMMANDS) parser.registerOscHandler(id, (data) => isReplaying() && data.includes("?"));
  parser.registerDcsHandler({ intermediates: "$", final: "q" }, isReplaying);
}
