import { changesAlerts } from "../engine/contract/alert-triggers.ts";
import type { OpenProject, Update } from "../engine/contract/bridge.ts";
import type { Alert, Pulse } from "../engine/contract/groups/alerts.ts";
import type { EngineClient } from "./engine-process/client.ts";

/** A run whose process is killed writes no event, so a live run is also looked at by the clock. */
const LIVE_RUN_POLL_MS = 5000;
const ALERTS_READ = 20;
const IDLE: Pulse = { running: null, waitingIn: null, resumable: null };

export type WatchedProject = OpenProject & Pulse;

interface Listener {
  onChange(): void;
  /** The project's newest alerts, newest first, after anything that may have changed them. */
  onAlerts(project: OpenProject, alerts: Alert[]): void;
}

/** What the main process knows of the open projects. It needs no window. */
export class ProjectWatch {
  readonly #engine: EngineClient;
  readonly #listener: Listener;
  readonly #pulses = new Map<string, Pulse>();
  #open: OpenProject[] = [];

  constructor(engine: EngineClient, listener: Listener) {
    this.#engine = engine;
    this.#listener = listener;
    setInterval(() => {
      for (const { root, running } of this.projects()) if (running) void this.#refresh(root);
    }, LIVE_RUN_POLL_MS);
  }

  projects(): WatchedProject[] {
    return this.#open.map((project) => ({ ...project, ...(this.#pulses.get(project.root) ?? IDLE) }));
  }

  take(update: Update): void {
    if (update.type === "events" && update.events.some(changesAlerts)) void this.#refresh(update.root);
    if (update.type !== "projects") return;
    this.#open = update.projects;
    this.#listener.onChange();
    void this.refreshAll();
  }

  async refreshAll(): Promise<void> {
    await Promise.all(this.#open.map(({ root }) => this.#refresh(root)));
  }

  async #refresh(root: string): Promise<void> {
    const project = this.#open.find((open) => open.root === root);
    if (!project || project.isEmpty) return;
    const [pulse, history] = await Promise.all([
      this.#engine.call(root, "pulse", {}),
      this.#engine.call(root, "notifications", { limit: ALERTS_READ }),
    ]);
    const before = JSON.stringify(this.#pulses.get(root));
    this.#pulses.set(root, pulse.ok ? pulse.value : IDLE);
    if (JSON.stringify(this.#pulses.get(root)) !== before) this.#listener.onChange();
    if (history.ok) this.#listener.onAlerts(project, history.value.alerts);
  }
}
