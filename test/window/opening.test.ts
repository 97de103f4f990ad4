import { renameSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { tempProject } from "../support/project.ts";
import { builds, happyScript, T01, write } from "../support/scripts.ts";
import { openWindow, windowTest } from "../support/window.ts";

windowTest("with no folder, the demo runs to its merge and says that the replies are replayed", async () => {
  using project = await tempProject();
  await using window = await openWindow(project);

  await window.button("Try the demo").click();

  await window.page.getByRole("note").getByText("replayed from a recording").waitFor();
  await window.header.getByText("merged into main").waitFor({ timeout: 100_000 });
});

windowTest("a folder that is no repository is explained, and other projects can be opened side by side", async () => {
  using project = await tempProject(happyScript());
  using other = await tempProject();
  await project.sf("new-milestone", { intent: "Export some names" });
  await using window = await openWindow(project, project.outside);
  const { page } = window;

  await page.getByRole("alert").getByText("is not in a git repository").waitFor();
  await window.chooseFolder(project.root);
  await window.task("Add alpha").waitFor();
  await window.chooseFolder(other.root);
  await page.getByLabel("What do you want built?").waitFor();
  await page.getByRole("button", { name: "needs you" }).click();

  await window.button("Accept").waitFor();
});

windowTest(
  "an empty folder with no model says how to connect one, keeps the intent, then starts a project",
  async () => {
    const steps = [[write("package.json", '{"type":"module"}'), ...builds("alpha")]];
    using project = await tempProject(happyScript(["alpha"], { [T01]: steps }), { files: null });
    const models = join(project.env.SF_HOME, "agent/models.json");
    renameSync(models, `${models}.away`);
    await using window = await openWindow(project, project.root);

    await window.start("Export some names", "Build and merge autonomously");
    await window.page.getByRole("alert").getByText("OPENAI_API_KEY").waitFor();
    await window.button("Check again").waitFor();
    renameSync(`${models}.away`, models);
    await window.button("Check again").click();
    await window.page.getByText("local/scripted").waitFor();
    await window.button("Build and merge autonomously").click();

    await window.header.getByText("merged into main").waitFor();
    expect(project.has("src/alpha.js")).toBe(true);
  },
);
