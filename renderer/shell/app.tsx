import "./app.css";
import type { ReactElement } from "react";
import { AttentionBar } from "../attention/attention-bar.tsx";
import { type ProjectView, shownMilestone, updateProject, useApp } from "../state/store.ts";
import { refreshStatus } from "../state/sync.ts";
import { TerminalPanel } from "../terminal/terminal-panel.tsx";
import { Button } from "../ui/button.tsx";
import { Callout, ProblemCallout } from "../ui/callout.tsx";
import { Placeholder } from "../ui/placeholder.tsx";
import { Composer } from "./composer.tsx";
import { Header } from "./header.tsx";
import { OpenProblem } from "./open-problem.tsx";
import { Sidebar } from "./sidebar.tsx";
import { TabPanel, TabStrip } from "./tab-strip.tsx";
import { Welcome } from "./welcome.tsx";

export function App(): ReactElement {
  const isConnected = useApp((state) => state.isConnected);
  const project = useApp(({ projects, currentRoot }) => projects.find(({ root }) => root === currentRoot));
  if (!isConnected) return <Placeholder title="Starting…" />;
  if (!project) return <Welcome />;
  const milestone = shownMilestone(project);
  return (
    <div className="app">
      <Sidebar project={project} />
      <main className="app-main" key={project.root}>
        <Header project={project} milestone={milestone} />
        {project.status && !project.loadProblem && <TabStrip />}
        <Notices project={project} />
        <Body project={project} />
        <TerminalPanel project={project} />
      </main>
    </div>
  );
}

function Notices({ project }: { project: ProjectView }): ReactElement {
  const { root, commandProblem, isDemo } = project;
  return (
    <div className="app-notices">
      <AttentionBar project={project} />
      <OpenProblem />
      {commandProblem && (
        <ProblemCallout problem={commandProblem} onDismiss={() => updateProject(root, { commandProblem: null })} />
      )}
      {isDemo && (
        <Callout tone="quiet" title="Demo" role="note">
          The model's replies are replayed from a recording. The tools, tests, gates and git are real.
        </Callout>
      )}
    </div>
  );
}

function Body({ project }: { project: ProjectView }): ReactElement {
  const { root, name, status, loadProblem, isEmpty, isComposing } = project;
  if (loadProblem) {
    return (
      <Placeholder title={loadProblem.message}>
        <p className="prose">{loadProblem.remedy}</p>
        <Button onClick={() => refreshStatus(root)}>Try again</Button>
      </Placeholder>
    );
  }
  if (!status && !isEmpty && !isComposing) return <Placeholder title={`Opening ${name}…`} />;
  const milestone = shownMilestone(project);
  if (!status) return <Composer project={project} />;
  return <TabPanel project={project} status={status} milestone={milestone} />;
}
