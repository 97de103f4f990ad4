import { tempProject } from "../support/project.ts";
import { happyScript } from "../support/scripts.ts";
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
