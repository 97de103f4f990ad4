import type { Page } from "playwright";

/** Drives the terminal panel, in a window or a browser. */
export function terminalOf(page: Page) {
  const panel = page.getByRole("region", { name: "Terminal", exact: true });
  const rows = panel.locator(".xterm-rows");
  const shows = (text: string | RegExp) =>
    rows
      .locator("> div", { hasText: text })
      .first()
      .waitFor()
      .catch(async () => {
        throw new Error(`The terminal does not show ${text}:\n${await panel.innerText()}`);
      });
  /** Waits for a prompt, in the tab of that name if one is given. */
  const ready = async (name?: string) => {
    await panel.getByRole("tab", { name, selected: true }).waitFor();
    await shows(/\S/);
  };
  return {
    panel,
    rows,
    shows,
    ready,
    focus: () => panel.getByRole("tabpanel").click(),
    async open() {
      await page.keyboard.press("Control+`");
      await ready();
    },
    /** Types into the terminal that has the keyboard, and waits for a line of output. */
    async run(command: string, output?: string | RegExp) {
      await page.keyboard.insertText(command);
      await page.keyboard.press("Enter");
      if (output) await shows(output);
    },
  };
}
