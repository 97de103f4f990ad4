import "./tree.css";
import type { ReactElement } from "react";
import { shortCommit } from "../../../engine/contract/format.ts";
import { type SliceTree, type Task, type TaskStatus, tasksOf } from "../../../engine/contract/state.ts";
import { Badge, Dot, type Tone } from "../../ui/marks.tsx";
import { Facts } from "./facts.tsx";

const STATUS_TONES: Record<TaskStatus, Tone> = {
  todo: "quiet",
  running: "working",
  verifying: "working",
  retrying: "working",
  paused: "quiet",
  blocked: "bad",
  done: "good",
  cancelled: "quiet",
};

export function SliceSection({ slice, isLive }: { slice: SliceTree; isLive: boolean }): ReactElement {
  const tasks = tasksOf(slice);
  return (
    <section className="slice">
      <h2>
        <span className="dim figures">{slice.id}</span>
        <span className="prose">{slice.title}</span>
        {slice.risk === "high" && <Badge tone="attention">high risk</Badge>}
      </h2>
      {tasks.map((task) => (
        <TaskRow key={task.id} task={task} isLive={isLive} />
      ))}
      {tasks.length === 0 && <p className="dim">Its tasks are planned once the earlier slices are built.</p>}
    </section>
  );
}

function TaskRow({ task, isLive }: { task: Task; isLive: boolean }): ReactElement {
  const { id, title, proof, commit } = task;
  // A killed run leaves its task marked as running.
  const status = !isLive && STATUS_TONES[task.status] === "working" ? "paused" : task.status;
  const tone = status === "done" && proof === "unverified" ? "attention" : STATUS_TONES[status];
  return (
    <details className="task">
      <summary>
        <Dot tone={tone} />
        <span className="dim figures">{id}</span>
        <span className="task-title prose">{title}</span>
        {commit && <code className="dim">{shortCommit(commit)}</code>}
        {status !== "todo" && <Badge tone={tone}>{status === "done" ? (proof ?? status) : status}</Badge>}
      </summary>
      <div className="task-details">
        <Facts title="Purpose" items={[task.purpose]} />
        <Facts title="Accepted when" items={task.acceptance} />
        <Facts title="Checks" items={task.verify} isCode />
        <Facts title="Proof" items={[task.proofReason]} />
        <Facts title="Summary" items={[task.summary]} />
        <Facts title="Files" items={commit ? task.changedFiles : task.files} isCode />
      </div>
    </details>
  );
}
