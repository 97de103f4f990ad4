import type { ReviewResults } from "../../contract/groups/review.ts";
import type { Handlers } from "../handler.ts";

export const reviewHandlers: Handlers<keyof ReviewResults> = {};
