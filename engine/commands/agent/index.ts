import type { AgentResults } from "../../contract/groups/agent.ts";
import type { Handlers } from "../handler.ts";
import { steer, withdrawSteer } from "./steer.ts";
import { attempts, transcript } from "./transcript.ts";

export const agentHandlers: Handlers<keyof AgentResults> = {
  steer,
  "withdraw-steer": withdrawSteer,
  attempts,
  transcript,
};
