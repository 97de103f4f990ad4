export const settings = `
  CREATE TABLE runChoices (
    runId TEXT PRIMARY KEY REFERENCES runs, profile TEXT NOT NULL, model TEXT, revision INTEGER NOT NULL DEFAULT 0
  );
  CREATE TABLE planRevisions (
    milestoneId TEXT NOT NULL REFERENCES milestones, words TEXT NOT NULL, plan TEXT NOT NULL, askedAt INTEGER NOT NULL
  );
  `;
