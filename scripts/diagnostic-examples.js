// Reads test/diagnostics/examples/, which both the manual and a test use. CONTRIBUTING.md describes the format.
import fs from 'node:fs';
import path from 'node:path';
import { root } from './checkout.js';

export const examplesFolder = path.join(root, 'test/diagnostics/examples');

/** The entry of each example that has none of its own. */
export const defaultMain = `@Configuration()
@ComponentScan()
@EnableCaching()
export class App {}

await createContext(App);
`;

/** A diagnostic's `{ note, wrong, right }`, or nothing. Each side has `files` by name, and `commands`. */
export function readExample(name) {
  const file = path.join(examplesFolder, `${name}.diff`);
  if (!fs.existsSync(file)) return undefined;
  const lines = fs.readFileSync(file, 'utf8').trimEnd().split('\n');
  const stray = lines.findIndex((line) => /^[^#+ -]/.test(line));
  if (stray >= 0) throw new Error(`${file}:${stray + 1}: start each line with a space, -, + or #.`);
  const side = (other) => readSide(lines.filter((line) => line[0] !== other && line[0] !== '#'));
  const note = lines.flatMap((line) => (line[0] === '#' ? line.slice(1).trim() : [])).join(' ');
  return { note, wrong: side('+'), right: side('-') };
}

function readSide(lines) {
  const files = {};
  const commands = [];
  let current = 'beans.ts';
  for (const line of lines.map((marked) => marked.slice(1))) {
    if (line.startsWith('=== ')) current = line.slice(4);
    else if (line.startsWith('$ ')) commands.push(line.slice(2));
    else if (line || current in files) files[current] = `${files[current] ?? ''}${line}\n`;
  }
  return { files, commands };
}
