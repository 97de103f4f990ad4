const ENTRY = /^(\d{4}-\d{2}-\d{2})\s*\|\s*(\d+(?:\.\d+)?)\s*\|\s*(.+)$/;

export function parseSheet(text) {
  return text.split("\n").flatMap((raw, index) => {
    const line = raw.trim();
    if (line === "" || line.startsWith("#")) return [];
    const match = ENTRY.exec(line);
    if (!match) throw new Error(`line ${index + 1} is not "date | hours | project"`);
    return [{ date: match[1], hours: Number(match[2]), project: match[3] }];
  });
}
