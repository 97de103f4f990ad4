export const reports = `
  CREATE TABLE reports (
    file TEXT PRIMARY KEY, format TEXT NOT NULL, title TEXT NOT NULL, summary TEXT NOT NULL,
    bytes INTEGER NOT NULL, writtenAt INTEGER NOT NULL
  );
  CREATE INDEX checksByTurnAndPurpose ON checks (turnId, purpose);
  CREATE INDEX waitsByTurnAndKind ON waits (turnId, kind);
  `;
