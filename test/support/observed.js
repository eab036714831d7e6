// Which diagnostics the tests have been shown. After a whole run, test/run.js holds these against the catalogue.
import fs from 'node:fs';
import path from 'node:path';

const shared = process.env.PREWIRE_TEST_FOLDER;
const noted = new Set();

/** Notes the diagnostics that a build gave, or the headlines among what a command printed. */
export function noteDiagnostics(found) {
  const names =
    typeof found === 'string'
      ? [...found.matchAll(/\bPW\d+ ([a-z-]+): /g)].map(([, name]) => name)
      : found.map(({ name }) => name);
  for (const name of shared ? names : []) {
    if (noted.has(name)) continue;
    noted.add(name);
    fs.mkdirSync(path.join(shared, 'observed'), { recursive: true });
    fs.writeFileSync(path.join(shared, 'observed', name), '');
  }
}

/** The entries of a catalogue that no test noted in a run's folder, as `PW301 early-bean`. */
export function unobserved(catalogue, folder) {
  return Object.entries(catalogue)
    .filter(([name]) => !fs.existsSync(path.join(folder, 'observed', name)))
    .map(([name, { code }]) => `PW${code} ${name}`);
}
