import { expect } from "vitest";
import { isAlive } from "../support/processes.ts";
import { tempProject } from "../support/project.ts";
import { happyScript } from "../support/scripts.ts";
import { terminalOf } from "../support/terminal.ts";
import { openWindow, windowTest } from "../support/window.ts";

windowTest(
  "the terminal runs sf, finds, copies and pastes, outlives hiding and a reload, and ends with the app",
  async () => {
    using project = await tempProject(happyScript());
    using other = await tempProject();
    await project.sf("new-milestone", { intent: "Export some names" });
    let shell: number;
    {
      await using window = await openWindow({ ...project, env: { ...project.env, SHELL: "/bin/bash" } }, project.root);
      const { page, button } = window;
      const terminal = terminalOf(page);
      await window.attention.waitFor();

      await terminal.open();
      await terminal.run("echo $$ > ../shell; sf discard M001", /discarded/i);
      await window.attention.waitFor({ state: "detached" });
      shell = Number(project.read("../shell"));

      await terminal.run("yes", /^y\s*$/);
      await page.keyboard.press("Control+c");
      await terminal.run("clear; echo needle$((1+1)); echo needle$((1+1))", "needle2");
      await button("Find").click();
      await page.getByLabel("Find in the terminal").fill("needle2");
      await terminal.panel.getByText("2 of 2").waitFor();
      await page.keyboard.press("Enter");
      await terminal.panel.getByText("1 of 2").waitFor();
      // The match stays selected.
      await page.keyboard.press("Escape");
      const modifier = process.platform === "darwin" ? "Meta" : "Control+Shift";
      await page.keyboard.press(`${modifier}+C`);
      await page.keyboard.insertText("echo pasted-");
      await page.keyboard.press(`${modifier}+V`);
      await terminal.run("", /^pasted-needle2/);

      const lines = await terminal.rows.locator("> div").count();
      await page.getByRole("separator", { name: "Terminal height" }).press("ArrowUp");
      await expect.poll(() => terminal.rows.locator("> div").count()).toBeGreaterThan(lines);
      await button("New terminal").click();
      await terminal.ready("2 bash");
      await terminal.run("stty size", new RegExp(`^${await terminal.rows.locator("> div").count()} \\d+`));
      await terminal.run("exit");
      await terminal.ready("1 bash");

      await page.keyboard.press("Control+`");
      await terminal.panel.waitFor({ state: "detached" });
      await terminal.open();
      await terminal.shows("pasted-needle2");
      await page.reload();
      await terminal.shows("pasted-needle2");
      await window.chooseFolder(other.root);
      await expect.poll(() => terminal.rows.textContent()).toMatch(/^(?!.*needle).*\S/);
      await page
        .getByRole("navigation")
        .getByRole("button", { name: /^my projéct/ })
        .last()
        .click();
      await terminal.shows("pasted-needle2");
    }
    await expect.poll(() => isAlive(shell)).toBe(false);
  },
);
