import { describe, expect, inject } from "vitest";
import { tempProject } from "../support/project.ts";
import { builds, call, happyScript, T01 } from "../support/scripts.ts";
import { terminalOf } from "../support/terminal.ts";
import { openWindow, windowTest } from "../support/window.ts";

describe.runIf(inject("packagedApp"))("the package that SF_TEST_APP names", () => {
  windowTest("holds SQLite, the prompts, ripgrep, the pty and the sf command", async () => {
    const steps = [call("grep", { pattern: "Sample" }), builds("alpha")];
    using project = await tempProject(happyScript(["alpha"], { [T01]: steps }));
    await using window = await openWindow(project, project.root);

    await window.start("Export some names", "Build and merge autonomously");
    await expect.poll(() => project.has("src/alpha.js")).toBe(true);
    expect(project.model.requestsOf(T01)[1].last).toContain("README.md");

    const terminal = terminalOf(window.page);
    await terminal.open();
    await terminal.run("sf notifications", "Milestone merged");
  });
});
