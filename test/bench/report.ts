export const median = (values: number[]) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** Rows are a name, what was measured, and the most that it should be. */
export function report(title: string, rows: [string, number, number][]) {
  const table = rows.map(([name, value, target]) => [
    name,
    { measured: Number(value.toFixed(2)), target, met: value <= target },
  ]);
  console.log(`\n${title}`);
  console.table(Object.fromEntries(table));
}
