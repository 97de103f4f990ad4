import "./composer.css";
import { type ReactElement, useEffect, useRef } from "react";
import type { InitResult } from "../../engine/contract/results.ts";
import { startMilestone } from "../state/actions.ts";
import { type ProjectView, updateProject } from "../state/store.ts";
import { refreshSetup } from "../state/sync.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";

/** Where a milestone starts: the intent, and what SF will work with. */
export function Composer({ project }: { project: ProjectView }): ReactElement {
  const { root, draft, setup, isEmpty, isStarting } = project;
  const field = useRef<HTMLTextAreaElement>(null);
  useEffect(() => field.current?.focus(), []);
  useEffect(() => {
    if (!isEmpty) void refreshSetup(root);
  }, [root, isEmpty]);

  const canStart = draft.trim() !== "" && !isStarting;
  const start = (): Promise<void> => startMilestone(root, { intent: draft });
  return (
    <div className="composer">
      <label htmlFor="intent">What do you want built?</label>
      <textarea
        id="intent"
        ref={field}
        className="field"
        rows={6}
        placeholder="Add CSV export to the report command"
        value={draft}
        readOnly={isStarting}
        onChange={({ target }) => updateProject(root, { draft: target.value, isComposing: true })}
        onKeyDown={({ key, ctrlKey, metaKey }) => key === "Enter" && (ctrlKey || metaKey) && canStart && start()}
      />
      <div className="composer-actions">
        <p className="dim">
          {isEmpty ? "This folder is empty; SF will start a repository in it." : "SF works from your last commit."}
        </p>
        <Button disabled={!canStart} onClick={() => startMilestone(root, { intent: draft, autonomous: true })}>
          Build and merge autonomously
        </Button>
        <Button look="primary" disabled={!canStart} onClick={start}>
          Start
        </Button>
      </div>
      {setup && <Setup setup={setup} />}
    </div>
  );
}

function Setup({ setup: { root, model, checks, warnings } }: { setup: InitResult }): ReactElement {
  if ("problem" in model) {
    const checkAgain = <Button onClick={() => refreshSetup(root)}>Check again</Button>;
    return (
      <Callout tone="attention" title="Connect a model" role="note" actions={checkAgain}>
        <p>{model.problem}</p>
      </Callout>
    );
  }
  return (
    <>
      <dl className="composer-setup">
        <dt>Model</dt>
        <dd>{model.name}</dd>
        <dt>Checks</dt>
        <dd>
          {checks.length ? <code className="prose">{checks.join("\n")}</code> : "None found; each task brings its own"}
        </dd>
      </dl>
      {warnings.map((warning) => (
        <Callout key={warning} tone="attention" title="Preferences" role="note">
          {warning}
        </Callout>
      ))}
    </>
  );
}
