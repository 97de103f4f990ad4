import { viewedFilesIn } from "../../plan/review-rows.ts";
import { Audit } from "../../store/audit.ts";
import type { Handler } from "../handler.ts";
import { reviewedMilestone } from "./reviewed.ts";

export const markViewed: Handler<"mark-viewed"> = ({ milestone, file: path, seen, clear }, { open }) => {
  const { store } = open();
  const { id } = reviewedMilestone(store, milestone);
  const mark = { milestoneId: id, path, version: seen };
  store.transaction(() => {
    viewedFilesIn(store).delete(mark);
    if (!clear) viewedFilesIn(store).insert(mark);
    new Audit(store).emit("review.viewed", { milestone: id, path, isViewed: !clear });
  });
  return { message: `${path} is marked as ${clear ? "not viewed" : "viewed"}.` };
};
