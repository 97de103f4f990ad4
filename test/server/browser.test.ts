import { createRequire } from "node:module";
import { expect } from "vitest";
import { browserTest, openBrowser } from "../support/browser.ts";
import { tempProject } from "../support/project.ts";
import { happyScript } from "../support/scripts.ts";
import { terminalOf } from "../support/terminal.ts";

const axe = createRequire(import.meta.url)("axe-core");

browserTest("in a browser: open a folder, use the terminal, lose the connection and catch up", async () => {
  using project = await tempProject(happyScript());
  await using window = await openBrowser({ ...project, env: { ...project.env, SHELL: "/bin/bash" } });
  const { page, button, server } = window;
  const terminal = terminalOf(page);
  const violations = async (selector: string) => {
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate((within) => globalThis.axe.run(within), selector);
    return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
  };

  await button("Open a folder").waitFor();
  expect(page.url()).toBe(`${new URL(server.address).origin}/`);
  await window.chooseFolder(`${project.root}-not`);
  await page.getByRole("dialog").getByText("There is no folder").waitFor();
  expect(await violations("dialog")).toEqual([]);
  await button("my projéct repository").click();
  await page.getByText("No folders inside").waitFor();
  await button("Open").click();
  await page.getByLabel("What do you want built?").waitFor();

  await terminal.open();
  await terminal.run(String.raw`printf '\e[c'; read -rs -d c; echo asked$((1+1)) ${page.url()}x`, "asked2");
  expect(await violations(".terminal-panel")).toEqual([]);
  const link = terminal.rows.getByText(/^asked2/);
  const popup = page.context().waitForEvent("page");
  const { x, y, width } = await link.boundingBox();
  await page.mouse.move(x + width - 30, y + 6, { steps: 3 });
  await page.getByTitle("click to open").waitFor();
  await page.keyboard.down("ControlOrMeta");
  await page.mouse.click(x + width - 30, y + 6);
  await page.keyboard.up("ControlOrMeta");
  await (await popup).waitForURL(`${page.url()}x`);
  await (await popup).close();

  // From here on the test stands between the page and the server, so that it can cut them apart.
  let [current, isCut] = [null, false];
  await page.routeWebSocket(/socket/, (socket) => {
    if (isCut) return socket.close();
    current = socket;
    socket.connectToServer();
  });
  await page.reload();
  await terminal.shows("asked2");
  await terminal.focus();
  // The replayed question got no second answer, which would stand before this command.
  await terminal.run("echo again$((1+1))", /^again2/);

  isCut = true;
  await current.close();
  await page.getByText("Not connected to SF.").waitFor();
  await project.sf("new-milestone", { intent: "Export some names" });
  isCut = false;
  await window.attention.waitFor();
  await page.getByText("Not connected to SF.").waitFor({ state: "detached" });
  await button("New terminal in M001 worktree").click();
  await terminal.ready("2 bash · M001");
  await terminal.run("sf discard M001", /discarded/i);
  await window.attention.waitFor({ state: "detached" });
});
