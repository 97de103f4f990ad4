import { SfError } from "../contract/errors.ts";
import { runChoices } from "./run-choices.ts";
import type { Run } from "./run-context.ts";
import { loadSetup } from "./setup.ts";

/** Takes over what the person has changed since the run began. */
export async function followChoices(run: Run): Promise<void> {
  const { store, id } = run;
  const choices = runChoices(store).last({ runId: id });
  if (!choices) throw new Error(`run ${id} has no choices`);
  run.revision = choices.revision;
  run.profile = choices.profile;
  run.model = choices.model ?? undefined;
  run.control = store.runs.last({ id })?.control ?? run.control;
  Object.assign(run, await loadSetup(run.project));
  admitSetup(run);
}

/** Says what the person should know of the run's settings, or refuses them. */
export function admitSetup(run: Run): void {
  const { preferences } = run;
  for (const warning of run.warnings) run.notice(warning);
  if (run.profile === "restricted" || preferences.sandbox === "off") return;
  if (preferences.sandbox === "required") {
    throw new SfError(
      "sandbox is set to required, and this version of SF has no system sandbox.",
      "Run SF in a container or a virtual machine, with sandbox: off.",
    );
  }
  run.notice("No sandbox: the model's commands and the checks run with your permissions.");
}
