import { join } from "node:path";
import { _electron } from "playwright";
import { expect, inject, test } from "vitest";

const APP = join(import.meta.dirname, "../..");
const desktop = inject("desktop");

/** A test that needs a window. Where there can be none it is skipped aloud, except in CI, where it fails. */
export function windowTest(name: string, body: () => Promise<void>) {
  if (!("missing" in desktop)) return test(name, body);
  if (process.env.CI) return test(name, () => expect.fail(`CI may not skip window tests, but ${desktop.missing}.`));
  process.stderr.write(`Skipped window test "${name}": ${desktop.missing}.\n`);
  test.skip(name, body);
}

/** The built app, started on `folder` with the environment of a `tempProject`. */
export async function openWindow({ env, outside }: { env: Record<string, string>; outside: string }, folder?: string) {
  const { ELECTRON_RUN_AS_NODE: _asNode, ...appEnv } = env;
  const app = await _electron.launch({
    executablePath: desktop.electron,
    args: [`--user-data-dir=${join(outside, "user-data")}`, APP, ...(folder ? [folder] : [])],
    // The demo copies its project to the temporary folder.
    env: { ...appEnv, ...desktop.env, TMPDIR: outside },
    timeout: 60_000,
  });
  const page = await app.firstWindow({ timeout: 60_000 });
  page.setDefaultTimeout(60_000);
  const errors: Error[] = [];
  page.on("pageerror", (error) => errors.push(error));
  const button = (name: string) => page.getByRole("button", { name, exact: true });

  return {
    app,
    page,
    button,
    attention: page.getByRole("region", { name: "Waiting for you" }),
    header: page.locator("header"),
    task: (title: string) => page.locator("summary", { hasText: title }),
    async start(intent: string, how = "Start") {
      await page.getByLabel("What do you want built?").fill(intent);
      await button(how).click();
    },
    /** Playwright cannot work the system's folder picker, so it is told what to return. */
    async chooseFolder(path: string) {
      await app.evaluate(({ dialog }, chosen) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] });
      }, path);
      await button("Open a folder").click();
    },
    async [Symbol.asyncDispose]() {
      await app.close();
      expect(errors).toEqual([]);
    },
  };
}
