import type { Store } from "../store/store.ts";
import { keptRef, milestoneBranch } from "./refs.ts";
import type { Snapshot, Worktree } from "./worktree.ts";

/** A milestone's worktree, kept in step with the store so that a crash at any point loses no work. */
export class Workspace {
  readonly worktree: Worktree;
  readonly #store: Store;
  readonly #id: string;
  readonly #trees = new Map<string, string>();

  constructor(store: Store, milestoneId: string, worktree: Worktree) {
    this.worktree = worktree;
    this.#store = store;
    this.#id = milestoneId;
  }

  /** The last commit of accepted work. */
  get head(): string {
    const head = this.#store.milestones.last({ id: this.#id })?.head;
    if (!head) throw new Error(`${this.#id} has not started`);
    return head;
  }

  /** `commit` is a hash, not a ref. */
  async treeOf(commit: string): Promise<string> {
    const tree = this.#trees.get(commit) ?? (await this.worktree.git.run(["rev-parse", `${commit}^{tree}`]));
    this.#trees.set(commit, tree);
    return tree;
  }

  headTree(): Promise<string> {
    return this.treeOf(this.head);
  }

  async snapshot(): Promise<Snapshot> {
    return this.worktree.snapshot(await this.headTree());
  }

  /**
   * Lets `use` do anything to the files, then puts `tree` back. The promise to do so is stored first, so
   * `settleDebts` keeps it after a crash.
   */
  async lend<Result>(tree: string, use: () => Promise<Result>): Promise<Result> {
    const outerLoan = this.#owed();
    this.#store.milestones.update({ id: this.#id }, { restoreTree: tree });
    try {
      return await use();
    } finally {
      await this.worktree.restore(tree);
      this.#store.milestones.update({ id: this.#id }, { restoreTree: outerLoan });
    }
  }

  /** Puts back a tree that is still owed. What was there instead is set aside under a ref, not lost. */
  async settleDebts(): Promise<void> {
    const owed = this.#owed();
    if (!owed) return;
    await this.setAside();
    await this.worktree.restore(owed);
    this.#store.milestones.update({ id: this.#id }, { restoreTree: null });
  }

  /** Makes unaccepted work reachable; a worktree that was deleted is rebuilt from this. */
  async keep(tree: string): Promise<void> {
    const commit = await this.worktree.git.commit(tree, [this.head], "Work in progress");
    await this.worktree.git.setRefs({ [keptRef(this.#id, "snapshot")]: commit });
  }

  async restoreLastSnapshot(): Promise<void> {
    const snapshot = keptRef(this.#id, "snapshot");
    const [parent, tree] = await Promise.all(
      ["^", "^{tree}"].map((part) => this.worktree.git.resolve(snapshot + part)),
    );
    if (tree && parent === this.head) await this.worktree.restore(tree);
  }

  /** Saves whatever differs from the accepted work. Each save has the one before as a parent, so none is replaced. */
  async setAside(): Promise<void> {
    const { git } = this.worktree;
    const { tree } = await this.snapshot();
    if (tree === (await this.headTree())) return;
    const ref = keptRef(this.#id, "set-aside");
    const earlier = await git.resolve(ref);
    await git.setRefs({
      [ref]: await git.commit(tree, earlier ? [this.head, earlier] : [this.head], "Work set aside"),
    });
  }

  /** The caller stores the new commit as `head`. Until it has, the next `attach` takes the branch back. */
  async commit(tree: string, message: string, options: { keepAs?: string; merging?: string } = {}): Promise<string> {
    const parents = options.merging ? [this.head, options.merging] : [this.head];
    const commit = await this.worktree.git.commit(tree, parents, message);
    this.#trees.set(commit, tree);
    const refs = { [keptRef(this.#id, "head")]: commit };
    if (options.keepAs) refs[keptRef(this.#id, "tasks", options.keepAs)] = commit;
    await this.worktree.attach(milestoneBranch(this.#id), { commit, tree }, refs);
    return commit;
  }

  /** Puts the branch on `head`. Commits that someone else made on it stay reachable, and their files stay as they are. */
  async attach(): Promise<void> {
    const { git } = this.worktree;
    const branch = milestoneBranch(this.#id);
    const tip = await git.resolve(`refs/heads/${branch}`);
    const refs = { [keptRef(this.#id, "head")]: this.head };
    if (tip && tip !== this.head && !(await git.isAncestor(tip, this.head)))
      refs[keptRef(this.#id, "strays", tip)] = tip;
    await this.worktree.attach(branch, { commit: this.head, tree: await this.headTree() }, refs);
  }

  /** Removes the worktree and the branch, once all that they hold is reachable under refs/sf/. */
  async close(): Promise<void> {
    await this.setAside();
    await this.attach();
    await this.worktree.git.run(["update-ref", "-d", `refs/heads/${milestoneBranch(this.#id)}`]);
    await this.worktree.remove();
  }

  #owed(): string | null {
    return this.#store.milestones.last({ id: this.#id })?.restoreTree ?? null;
  }
}
