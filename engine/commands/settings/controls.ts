import { loadPreferences } from "../../config/preferences.ts";
import { SfError } from "../../contract/errors.ts";
import { isOpen } from "../../contract/state.ts";
import { liveRun, type Project } from "../../kernel/project.ts";
import { adjustRun } from "../../kernel/run-choices.ts";
import { Catalogue, DEMO_MODEL } from "../../models/catalogue.ts";
import type { Handler } from "../handler.ts";
import { placeOf } from "./place.ts";
import { changePreferences } from "./preferences.ts";

export const controls: Handler<"controls"> = (_input, context) => {
  const { home, root } = placeOf(context);
  const { preferences } = loadPreferences(home, root);
  const models = new Catalogue(home, context.env).list();
  return {
    control: preferences.run_control,
    permission: preferences.permission_profile,
    model: models[0] ? (preferences.models.execution ?? models[0].name) : null,
    budget: preferences.milestone_budget,
    models,
  };
};

export const use: Handler<"use"> = async (input, context) => {
  const place = placeOf(context);
  const model = input.model && (await new Catalogue(place.home, context.env).resolve(input.model)).name;
  const changes = Object.entries({
    run_control: input.control,
    permission_profile: input.permission,
    milestone_budget: input.budget,
    "models.planning": model,
    "models.execution": model,
    "models.validation": model,
  }).filter(([, value]) => value !== undefined);
  if (changes.length === 0) {
    throw new SfError("Say what to use.", "For example: sf use --control autonomous --budget 10");
  }
  changePreferences(place, "local", new Map(changes));
  if (input.control) place.project?.store.milestones.update({ control: "manual" }, { control: null });
  if (model && place.project) forgetNamedModels(place.project);
  const chosen = Object.entries({ ...input, model }).filter(([, value]) => value !== undefined);
  return { message: `This project now uses ${chosen.map((pair) => pair.join(" ")).join(", ")}.` };
};

/** A model once named with `--model` would go on winning over the preferences. */
function forgetNamedModels(project: Project): void {
  const { store } = project;
  const live = liveRun(project);
  store.transaction(() => {
    for (const { id, model } of store.milestones.all().filter(isOpen)) {
      if (model !== DEMO_MODEL.name) store.milestones.update({ id }, { model: null });
    }
    if (live) adjustRun(store, live.id, { model: null });
  });
}
