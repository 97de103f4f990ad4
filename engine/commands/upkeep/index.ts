import type { UpkeepResults } from "../../contract/groups/upkeep.ts";
import type { Handlers } from "../handler.ts";

export const upkeepHandlers: Handlers<keyof UpkeepResults> = {};
