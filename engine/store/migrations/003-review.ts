export const review = `
  CREATE TABLE reviewComments (
    id INTEGER PRIMARY KEY AUTOINCREMENT, milestoneId TEXT NOT NULL REFERENCES milestones, path TEXT NOT NULL,
    line INTEGER, blob TEXT, quote TEXT, text TEXT NOT NULL, unitId TEXT, createdAt INTEGER NOT NULL
  );
  CREATE INDEX reviewCommentsByMilestone ON reviewComments (milestoneId);
  CREATE TABLE viewedFiles (
    milestoneId TEXT NOT NULL REFERENCES milestones, path TEXT NOT NULL, version TEXT NOT NULL,
    PRIMARY KEY (milestoneId, path, version)
  );
  CREATE TABLE reverts (milestoneId TEXT NOT NULL REFERENCES milestones, "commit" TEXT NOT NULL, what TEXT NOT NULL);
  `;
