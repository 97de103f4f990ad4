import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { tempProject } from "../support/project.ts";
import { writeFiles } from "../support/scratch.ts";
import { ask, bash, builds, gate, happyScript, T01 } from "../support/scripts.ts";
import { launchOptions, openWindow, windowTest } from "../support/window.ts";

/** Playwright cannot see or click what the system draws, so the calls to it are recorded in the main process. */
async function watchSystem({ app }) {
  await app.evaluate(({ BrowserWindow, Notification, Tray, dialog, powerSaveBlocker, shell }) => {
    const seen = { notifications: [], questions: [], links: [], tip: "", trayMenu: null, blockers: 0 };
    globalThis.seen = seen;
    // Tests share one display, so the real focus may be with any of them.
    BrowserWindow.getAllWindows()[0].isFocused = () => true;
    Notification.isSupported = () => true;
    Notification.prototype.show = function () {
      seen.notifications.push(this);
    };
    Tray.prototype.setToolTip = (tip) => Object.assign(seen, { tip });
    Tray.prototype.setContextMenu = (trayMenu) => Object.assign(seen, { trayMenu });
    powerSaveBlocker.start = () => ++seen.blockers;
    powerSaveBlocker.stop = () => --seen.blockers;
    shell.openExternal = async (url) => seen.links.push(url);
    dialog.showMessageBox = async ({ message, cancelId }) => {
      seen.questions.push(message);
      return { response: cancelId };
    };
  });
  const state = () =>
    app.evaluate(({ BrowserWindow }) => {
      const { notifications, trayMenu, ...rest } = globalThis.seen;
      return {
        ...rest,
        notifications: notifications.map(({ title }) => title),
        tray: trayMenu?.items.filter(({ enabled }) => enabled).map(({ label }) => label),
        isVisible: BrowserWindow.getAllWindows()[0].isVisible(),
      };
    });
  return {
    shows: (expected: object) => expect.poll(state).toMatchObject(expected),
    closeWindow: () => app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close()),
    clickNotification: () => app.evaluate(() => globalThis.seen.notifications.at(-1).emit("click")),
    async clickTray(label: string) {
      await expect.poll(async () => (await state()).tray).toContain(label);
      await app.evaluate((_electron, wanted) => {
        globalThis.seen.trayMenu.items.find((item) => item.label === wanted).click();
      }, label);
    },
    clickMenu: (...path: string[]) =>
      app.evaluate(({ Menu }, labels) => {
        const top = { submenu: Menu.getApplicationMenu() };
        labels.reduce(({ submenu }, label) => submenu.items.find((item) => item.label === label), top).click({});
      }, path),
  };
}

windowTest(
  "a run goes on behind a closed window, tells of its question, obeys the tray and outlives crashes",
  async () => {
    const question = gate(ask("Which case?", ["Lower case"]));
    const task = gate(builds("alpha"));
    const script = happyScript(["alpha"], { [T01]: [task.step] });
    script["plan-milestone"].unshift(question.step);
    using project = await tempProject(script);
    await using window = await openWindow(project, project.root);
    const { app, page, button } = window;
    const system = await watchSystem(window);

    await window.start("Export some names", "Build and merge autonomously");
    await question.reached;
    await system.closeWindow();
    await app.evaluate((electron) => electron.app.quit());
    await system.shows({
      isVisible: false,
      tip: "Singularity Forge: running",
      blockers: 1,
      questions: ["SF is still running in my projéct."],
    });

    question.release();
    await system.shows({ tip: "Singularity Forge: needs you", notifications: ["Question · my projéct"] });
    await system.clickTray("Pause");
    await system.shows({ blockers: 0 });
    await system.clickTray("Resume");
    await system.shows({ blockers: 1 });
    await system.clickNotification();
    await system.shows({ isVisible: true });
    await page.getByRole("tab", { name: "Agent", selected: true }).waitFor();
    await window.attention.getByRole("button", { name: "Lower case" }).click();
    await task.reached;

    await app.evaluate((electron) => {
      process.kill(electron.app.getAppMetrics().find(({ name }) => name === "SF engine").pid, "SIGKILL");
    });
    await page.getByText("SF's engine stopped, and was started again.").first().waitFor();
    await button("Notifications").click();
    await page.getByRole("dialog", { name: "Notifications" }).getByText("Which case?").waitFor();
    await system.clickTray("Resume");
    await system.shows({ blockers: 1 });

    // Playwright gives a crashed page up for good, so from here on the main process reads it.
    const read = (code: string) =>
      app.evaluate(({ webContents }, text) => webContents.getAllWebContents()[0].executeJavaScript(text), code);
    await app.evaluate(async ({ webContents }) => {
      const [contents] = webContents.getAllWebContents();
      process.kill(contents.getOSProcessId(), "SIGKILL");
      await new Promise((resolve) => contents.once("did-finish-load", resolve));
    });
    await expect
      .poll(() => read("document.querySelector('[role=tab][aria-selected=true]')?.textContent"))
      .toMatch("Agent");
    await system.closeWindow();
    task.release();
    await expect.poll(() => project.has("src/alpha.js")).toBe(true);
    await system.shows({
      tip: "Singularity Forge: idle",
      blockers: 0,
      notifications: expect.arrayContaining(["Milestone merged · my projéct"]),
    });
  },
);

windowTest("a second launch, the menus and the page reach the first app, which remembers them next time", async () => {
  const printsVariables = bash('echo "[$FROM_PROFILE][$CHROME_DESKTOP]"');
  const script = happyScript();
  script["plan-milestone"].unshift(printsVariables, ask("Which case?"));
  using project = await tempProject(script);
  writeFiles(project.env.HOME, { ".profile": "export FROM_PROFILE=read\n" });
  const launcher = { ...project, env: { ...project.env, TERM: "", SHELL: "/bin/sh", CHROME_DESKTOP: "sf.desktop" } };
  const bounds = { x: 40, y: 50, width: 950, height: 640 };
  {
    await using window = await openWindow(launcher);
    const { app, page } = window;
    const system = await watchSystem(window);
    const { executablePath, args, env } = launchOptions(launcher, project.root);
    const flags = process.platform === "linux" ? ["--no-sandbox"] : [];
    const second = spawn(executablePath, [...flags, ...args], { env, stdio: "ignore" });
    expect(await once(second, "exit")).toEqual([0, null]);

    await window.start("Export some names");
    await window.attention.getByText("Which case?").waitFor();
    const expected = process.platform === "win32" ? "[][]" : "[read][]";
    expect(project.model.requestsOf("plan-milestone")[1].last).toContain(expected);

    await system.clickMenu("View", "Metrics");
    await page.getByRole("tab", { name: "Metrics", selected: true }).waitFor();
    await system.clickMenu("File", "New Milestone");
    await page.getByLabel("What do you want built?").waitFor();

    const saved = join(project.outside, "report.txt");
    await app.evaluate(({ session }, path) => {
      session.defaultSession.once("will-download", (_event, item) => item.setSavePath(path));
    }, saved);
    const pasted = await page.evaluate(async () => {
      for (const url of ["file:///report.html", "sf:open", "https://example.invalid/"]) globalThis.open(url);
      const href = URL.createObjectURL(new Blob(["A report"]));
      Object.assign(document.createElement("a"), { href, download: "report.txt" }).click();
      await navigator.clipboard.writeText("Copied");
      return navigator.clipboard.readText();
    });
    expect(pasted).toBe("Copied");
    await system.shows({ links: ["https://example.invalid/"], notifications: [] });
    await expect.poll(() => existsSync(saved) && readFileSync(saved, "utf8")).toBe("A report");
    await app.evaluate(({ BrowserWindow }, to) => BrowserWindow.getAllWindows()[0].setBounds(to), bounds);
  }

  await using window = await openWindow(project);
  expect(await window.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds())).toEqual(
    bounds,
  );
  await window.page.getByRole("region", { name: "Recent projects" }).getByTitle(project.root).click();
  await window.button("Notifications 1 unread").click();
  await window.page.getByRole("dialog", { name: "Notifications" }).getByText("Which case?").click();
  await window.page.getByRole("tab", { name: "Agent", selected: true }).waitFor();
  await window.button("Notifications").waitFor();

  // The test's own process stands for a terminal, and the person looks at another project.
  const system = await watchSystem(window);
  using other = await tempProject();
  await window.chooseFolder(other.root);
  await window.page.getByRole("heading", { level: 1, name: "my projéct" }).waitFor();
  await project.sf("answer", { text: "Lower case" });
  await system.shows({ notifications: ["Plan ready · my projéct"] });
});
