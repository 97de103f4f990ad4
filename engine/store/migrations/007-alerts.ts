export const alerts = `
  CREATE INDEX eventsThatMayAlert ON events (seq) WHERE type IN ('wait.opened', 'git.merged', 'run.finished');
  CREATE INDEX eventsThatMarkRead ON events (seq) WHERE type = 'notifications.read';
  `;
