import type { AgentResults } from "../../contract/groups/agent.ts";
import type { Handlers } from "../handler.ts";

export const agentHandlers: Handlers<keyof AgentResults> = {};
