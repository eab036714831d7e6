export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median of the ratios within each round, so that a slow spell of the machine falls on both sides alike. */
export function pairedRatio(samples, baseline) {
  return median(samples.map((sample, round) => sample / baseline[round]));
}

/** Prints rows of text, the first of them the headings. All columns but the first are aligned to the right. */
export function printTable(title, rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  const pad = (cell, column) => String(cell)[column === 0 ? 'padEnd' : 'padStart'](widths[column]);
  console.log(`\n${title}`);
  for (const row of rows) console.log(`  ${row.map(pad).join('   ')}`);
}

export function printGoal(goal, holds) {
  console.log(`  Goal: ${goal}: ${holds ? 'met' : 'MISSED'}`);
}
