export const upkeep = `
  ALTER TABLE knowledge ADD COLUMN editedAt INTEGER;
  CREATE TABLE captures (
    id TEXT PRIMARY KEY, text TEXT NOT NULL, capturedAt INTEGER NOT NULL,
    classification TEXT, resolution TEXT, rationale TEXT, resolvedAt INTEGER,
    milestoneId TEXT REFERENCES milestones, steerId INTEGER
  );
  CREATE INDEX IF NOT EXISTS eventsById ON events (eventId);
  CREATE INDEX IF NOT EXISTS eventsByCause ON events (causedBy);
  `;
