import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { API_KEY, tempProject } from "../support/project.ts";
import { builds, happyScript, plan, slice, T01, task, write } from "../support/scripts.ts";

const MARKUP = '<img src=x onerror="alert(1)"> | [a](b)';

test("a merged milestone gets a report, and every format keeps text as text and keys out", async () => {
  const script = happyScript(["alpha"], {
    "plan-milestone": [plan([slice("S01", [task("T01", "alpha", { title: MARKUP })])], { purpose: `Use ${API_KEY}.` })],
    [T01]: [
      [
        write("a&b.txt", "</pre><script>alert(2)</script>\n"),
        write("long.txt", "line\n".repeat(700)),
        ...builds("alpha"),
      ],
    ],
  });
  using project = await tempProject(script);
  expect((await project.build()).status).toBe("success");
  expect(project.git("status", "--porcelain")).not.toContain("reports");

  expect(project.read(".sf/audit/events.jsonl")).toContain("report.written");

  const page = project.read(".sf/reports/M001.html");
  for (const title of ["Timeline", "Progress", "Dependencies", "Cost", "Changes"])
    expect(page).toContain(`<h2>${title}</h2>`);
  expect(page).toContain("&#60;img src=x onerror=&#34;alert(1)&#34;&#62;");
  expect(page).toContain("+&#60;/pre&#62;&#60;script&#62;");
  expect(page).not.toMatch(/<(img|script|link|iframe)|https?:|@import/);
  // A long file is listed without its diff.
  expect(page).toContain("+700 −0");
  expect(page).not.toContain("+line");

  const { code, stdout } = await project.cli("export", "--all", "--html", "--markdown", "--data");
  expect(code).toBe(0);
  expect(stdout).toContain(join("reports", "project.json"));
  expect(project.read(".sf/reports/project.md")).toContain(
    '| &lt;img src=x onerror="alert(1)"> \\| \\[a\\](b) | proven |',
  );
  const [milestone] = JSON.parse(project.read(".sf/reports/project.json")).milestones;
  expect(milestone.plan.slices[0].tasks[0].title).toBe(MARKUP);
  expect(milestone.changes.map(({ path }) => path)).toEqual([
    "a&b.txt",
    "long.txt",
    "src/alpha.js",
    "test/alpha.test.js",
  ]);
  for (const file of ["M001.html", "project.html", "project.md", "project.json"]) {
    const { text } = await project.sf("export-text", { file });
    expect(text).not.toContain(API_KEY);
    expect(text).toContain("key hidden");
    expect(project.read(".sf/reports/index.html")).toContain(`href="${file}"`);
  }

  rmSync(join(project.root, ".sf/reports/project.md"));
  await project.sf("export");
  expect((await project.sf("exports")).reports.map(({ file }) => file)).toEqual([
    "M001.html",
    "project.json",
    "project.html",
  ]);
  await expect(project.sf("export-text", { file: "../sf.db" })).rejects.toThrow('There is no report "../sf.db"');
  await expect(project.sf("export", { milestone: "M009" })).rejects.toThrow("There is no milestone M009");
  await expect(project.sf("export", { milestone: "M001", all: true })).rejects.toThrow("--all contradicts M001");
});

test("a report that cannot be written leaves the run a success, and says why", async () => {
  using project = await tempProject(happyScript());
  await expect(project.sf("export")).rejects.toThrow("There is no milestone yet");
  project.write({ ".sf/reports": "a file in the folder's place" });
  expect(await project.build()).toMatchObject({ status: "success", exitCode: 0 });
  expect((await project.events("run.notice")).at(-1).payload.text).toMatch(
    /^No report was written\..*cannot be written/,
  );
  await expect(project.sf("export")).rejects.toThrow("cannot be written");
});
