import { oneLine, paragraphs, plural, section } from "../../contract/format.ts";
import { milestonePlan } from "../../contract/plan.ts";
import { recordPass } from "../../gates/failure.ts";
import { judgePlan } from "../../gates/plan-gate.ts";
import { remember } from "../../knowledge/memory.ts";
import { saveSlices } from "../../plan/save.ts";
import { overviewOf } from "../plan-changes.ts";
import { accept, defineModelUnit } from "../unit-type.ts";
import { openWait } from "../waits.ts";

export const planMilestone = defineModelUnit({
  title: () => "Plan the milestone",
  phase: "planning",
  prompts: ["plan-milestone", "good-tasks"],
  finish: { name: "sf_plan_milestone", description: "Submit the plan. This ends the unit.", input: milestonePlan },

  async brief(context) {
    return paragraphs(
      await overviewOf(context),
      section("The person's request", context.milestone.intent),
      !context.run.canAsk && "Nobody can answer questions in this run: decide, and list your assumptions.",
    );
  },

  async judge({ store, audit, milestone: { id } }, plan) {
    const refusal = judgePlan(plan);
    if (refusal) return refusal;
    recordPass(audit, "artifact", "The plan is sound.");
    const { title: rawTitle, slices, ...charter } = plan;
    const title = oneLine(rawTitle);
    const tasks = slices.flatMap((slice) => slice.tasks ?? []).length;
    return accept(() => {
      store.milestones.update({ id }, { title, charter });
      saveSlices(store, id, slices);
      remember(store, "assumption", id, charter.assumptions);
      audit.emit("milestone.planned", { milestone: id, title, slices: slices.length, tasks });
      openWait(store, audit, {
        milestoneId: id,
        kind: "plan",
        text: `The plan for ${id} is ready: ${plural(slices.length, "slice")}, ${plural(tasks, "task")}.`,
        remedy: `Accept it with sf approve ${id}, or build and merge it all with sf autonomous ${id}`,
      });
    });
  },
});
