import { expect, test } from "vitest";
import { findChromium, launchBrowser } from "./chromium.ts";

const MISSING = 'there is no "chromium" on PATH, and Playwright has none of its own';

/** A test that needs a browser. Where there is none it is skipped aloud, except in CI, where it fails. */
export function browserTest(name: string, body: () => Promise<void>) {
  if (findChromium()) return test(name, body);
  if (process.env.CI) return test(name, () => expect.fail(`CI may not skip browser tests, but ${MISSING}.`));
  process.stderr.write(`Skipped browser test "${name}": ${MISSING}.\n`);
  test.skip(name, body);
}

/** The built app in Chromium, served by `sf server` on `folder`. It has the shape of `openWindow`. */
export async function openBrowser(project: { env: Record<string, string>; outside: string }, folder?: string) {
  const { server, browser, page, close } = await launchBrowser(project, folder);
  const errors: Error[] = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(server.address).catch((error) => close().then(() => Promise.reject(error)));
  const button = (name: string) => page.getByRole("button", { name, exact: true });

  return {
    server,
    browser,
    page,
    button,
    attention: page.getByRole("region", { name: "Waiting for you" }),
    header: page.locator("header"),
    task: (title: string) => page.locator("summary", { hasText: title }),
    async start(intent: string, how = "Start") {
      await page.getByLabel("What do you want built?").fill(intent);
      await button(how).click();
    },
    async chooseFolder(path: string) {
      await button("Open a folder").click();
      await page.getByRole("textbox", { name: "Folder", exact: true }).fill(path);
      await button("Open").click();
    },
    async [Symbol.asyncDispose]() {
      await close();
      expect(errors).toEqual([]);
    },
  };
}
