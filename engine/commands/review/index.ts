import type { ReviewResults } from "../../contract/groups/review.ts";
import type { Handlers } from "../handler.ts";
import { comment, deleteComment, editComment } from "./comments.ts";
import { changes, fileVersions, review } from "./look.ts";
import { markViewed } from "./mark-viewed.ts";
import { requestChanges } from "./request-changes.ts";
import { revert, undoRevert } from "./revert.ts";

export const reviewHandlers: Handlers<keyof ReviewResults> = {
  changes,
  review,
  "file-versions": fileVersions,
  "mark-viewed": markViewed,
  comment,
  "edit-comment": editComment,
  "delete-comment": deleteComment,
  "request-changes": requestChanges,
  revert,
  "undo-revert": undoRevert,
};
