import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { messageOf, SfError } from "../../contract/errors.ts";
import type { ReportFile } from "../../contract/groups/reports.ts";
import type { Audit } from "../../store/audit.ts";
import type { Store } from "../../store/store.ts";
import type { Table } from "../../store/table.ts";

const MAX_READ_BYTES = 32 * 1024 * 1024;

/** `.sf/reports/`, and the store's record of what SF wrote there. */
export class ReportFolder {
  readonly path: string;
  readonly #store: Store;
  readonly #records: Table<ReportFile>;

  constructor({ store, sfDir }: { store: Store; sfDir: string }) {
    this.path = join(sfDir, "reports");
    this.#store = store;
    this.#records = store.table<ReportFile>("reports");
  }

  /** Newest first, without those that were deleted by hand. */
  list(): ReportFile[] {
    return this.#records
      .all()
      .filter(({ file }) => existsSync(join(this.path, file)))
      .reverse();
  }

  /** Only a report of SF's own, so a name cannot lead to any other file. */
  read(name: string): ReportFile & { text: string } {
    const report = this.list().find(({ file }) => file === name);
    if (!report) throw new SfError(`There is no report "${name}".`, "Write one with sf export.");
    const path = join(this.path, report.file);
    if (statSync(path).size > MAX_READ_BYTES)
      throw new SfError(`${name} is larger than 32 MB.`, `Open ${path} itself.`);
    return { ...report, text: readFileSync(path, "utf8") };
  }

  /** Replaces an earlier report of the same name. */
  add(audit: Audit, fields: Omit<ReportFile, "bytes">, text: string): ReportFile {
    const { file } = fields;
    this.write(file, text);
    return this.#store.transaction(() => {
      this.#records.delete({ file });
      audit.emit("report.written", { file });
      return this.#records.insert({ ...fields, bytes: Buffer.byteLength(text) });
    });
  }

  /** Whole or not at all, so a full disk leaves the earlier file as it was. Returns its path. */
  write(file: string, text: string): string {
    const path = join(this.path, file);
    const draft = `${path}.${process.pid}.tmp`;
    try {
      mkdirSync(this.path, { recursive: true });
      writeFileSync(draft, text);
      renameSync(draft, path);
      return path;
    } catch (error) {
      if (existsSync(draft)) rmSync(draft);
      throw new SfError(
        `${path} cannot be written: ${messageOf(error)}.`,
        "Check the disk, and that .sf/reports is a folder you may write to. Then: sf export",
      );
    }
  }
}
