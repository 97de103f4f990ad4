/** One row for each project, the busiest first. */
export function summarise(entries, { from = "0000", to = "9999" } = {}) {
  const rows = new Map();
  for (const { date, hours, project } of entries) {
    if (date < from || date > to) continue;
    const row = rows.get(project) ?? { project, entries: 0, hours: 0 };
    rows.set(project, { project, entries: row.entries + 1, hours: row.hours + hours });
  }
  return [...rows.values()].sort((a, b) => b.hours - a.hours);
}

export function formatTable(rows) {
  const width = Math.max(0, ...rows.map(({ project }) => project.length));
  return rows.map(({ project, hours }) => `${project.padEnd(width)}  ${hours.toFixed(2).padStart(6)} h\n`).join("");
}
