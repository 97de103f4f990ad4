import { basename } from "node:path";
import { z } from "zod";
import type { RecentProject } from "../engine/contract/desktop.ts";
import { readSaved, save } from "./saved-file.ts";

const MAX_RECENT = 10;

export class RecentProjects {
  readonly #path: string;
  readonly #onChange: () => void;
  #roots: string[];

  constructor(path: string, onChange: () => void) {
    this.#path = path;
    this.#onChange = onChange;
    this.#roots = readSaved(path, z.array(z.string())) ?? [];
  }

  /** Newest first. */
  list(): RecentProject[] {
    return this.#roots.map((root) => ({ root, name: basename(root) }));
  }

  has(root: string): boolean {
    return this.#roots.includes(root);
  }

  add(root: string): void {
    this.#set([...new Set([root, ...this.#roots])].slice(0, MAX_RECENT));
  }

  forget(root: string): void {
    this.#set(this.#roots.filter((other) => other !== root));
  }

  clear(): void {
    this.#set([]);
  }

  #set(roots: string[]): void {
    this.#roots = roots;
    save(this.#path, roots);
    this.#onChange();
  }
}
