import { bullets, code, oneLine, paragraphs, plural } from "../contract/format.ts";
import type { TaskPlan } from "../contract/plan.ts";
import { placeOf, type ReviewComment } from "../contract/review.ts";
import { type MilestoneTree, type Task, tasksOf } from "../contract/state.ts";

export const FIX_SLICE_TITLE = "Requested changes";

const TITLE_CHARACTERS = 72;
const ACCEPTANCE = [
  "All that the person asked for is done, even where that changes behaviour.",
  "Where behaviour changes, a test that these checks run covers it.",
];

export interface Fix {
  task: TaskPlan;
  comments: ReviewComment[];
}

/**
 * A task for each file with comments, so that one context sees all that is asked of it, and one for `request`.
 * Their checks pass before they start, so they are of the kind that is not sent back for that. One that adds a
 * test is proven all the same.
 */
export function fixTasks(milestone: MilestoneTree, comments: ReviewComment[], request: string): Fix[] {
  const done = tasksOf(milestone).filter(({ status }) => status === "done");
  // What built a file also tests it. Naming those tests lets the fix add to them.
  const around = (builders: Task[], ...paths: string[]): Pick<TaskPlan, "files" | "verify"> => ({
    files: [...new Set([...paths, ...builders.flatMap(({ changedFiles }) => changedFiles)])],
    verify: [...new Set(builders.length ? builders.flatMap(({ verify }) => verify) : milestone.charter?.evidence)],
  });
  const drafts = [...new Set(comments.map(({ path }) => path))].map((path) => {
    const own = comments.filter((comment) => comment.path === path);
    const title = own.length === 1 ? (own[0]?.text ?? "") : `Address ${plural(own.length, "comment")} on ${path}`;
    const purpose = paragraphs(
      "The person reviewed the work and asks for these changes. Lines may have moved since.",
      bullets(own.map(describeComment)),
    );
    const builders = done.filter(({ changedFiles }) => changedFiles.includes(path));
    return { comments: own, title, purpose, ...around(builders, path) };
  });
  if (request) {
    const purpose = paragraphs("The person reviewed the work and asks for this change:", request);
    drafts.push({ comments: [], title: request, purpose, ...around(done) });
  }
  return drafts.map(({ comments: own, title, ...rest }, at) => ({
    comments: own,
    task: {
      ...rest,
      id: `T${String(at + 1).padStart(2, "0")}`,
      title: oneLine(title, TITLE_CHARACTERS),
      acceptance: ACCEPTANCE,
      kind: "refactor",
    },
  }));
}

export function describeComment(comment: ReviewComment): string {
  const quote = comment.quote?.trim();
  return `${placeOf(comment)}${quote ? `, at ${code(oneLine(quote, 200))}` : ""}: ${comment.text}`;
}
