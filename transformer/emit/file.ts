import MagicString from 'magic-string';
import type { EditedFile } from '../compilation.js';
import type { SourceModel } from '../model/source.js';
import { keepImports, keepMetadata, keepNames } from './classes/as-written.js';
import { equip, erase } from './classes/edits.js';
import { expose } from './classes/exports.js';
import { rewriteThisCalls } from './classes/this-calls.js';
import type { Emission } from './emission.js';
import { createFileScope } from './file-scope.js';
import { contextCode } from './plan/code.js';
import { editLookups } from './plan/lookups.js';
import { markClasses } from './plan/open-lookups.js';

/** Applies all of Prewire's edits to one file. */
export function editFile(emission: Emission, source: SourceModel): EditedFile | undefined {
  const text = new MagicString(source.text);
  const scope = createFileScope(source.text);

  erase(text, source);
  editLookups(text, source);
  markClasses(text, source, emission.passable);
  const exports = new Set<string | undefined>();
  for (const [id, layout] of source.layouts) {
    const declaration = emission.model.declarations.get(id)!;
    if (declaration.origin !== 'source') continue;
    rewriteThisCalls(emission, text, scope, declaration);
    equip(emission, text, source, declaration, layout, scope);
    exports.add(expose(emission, text, source, declaration, layout));
  }
  for (const call of source.contexts) text.update(call.head.start, call.head.end, contextCode(emission, scope, call));

  keepMetadata(emission, text, source);
  keepNames(emission, text, source);

  const { runtime, classes } = scope.importLines();
  const classesAt = Math.max(source.importsAt, source.module.importsEnd ?? 0);
  const insert = (at: number, lines: readonly string[]) =>
    lines.length && text.appendLeft(at, `\n${lines.join('\n')}\n`);
  if (classesAt === source.importsAt) insert(classesAt, [...runtime, ...classes]);
  else {
    insert(source.importsAt, runtime);
    insert(classesAt, classes);
  }
  for (const statement of [...exports, keepImports(emission, source)]) if (statement) text.append(`\n${statement}\n`);
  const code = text.toString();
  if (code === source.text) return undefined;
  return {
    code,
    map() {
      const { mappings } = text.generateMap({ hires: 'boundary' });
      return { version: 3, sources: [source.file], sourcesContent: [source.text], names: [], mappings };
    },
  };
}
