import type MagicString from 'magic-string';
import type { Declaration } from '../model/declarations.js';
import type { ClassLayout } from '../model/layout.js';
import type { SourceModel } from '../model/source.js';
import { addedExport, ANONYMOUS, loaderOf, localPath, locate } from './class-names.js';
import type { Emission } from './needs.js';
import { access, quote } from './text.js';

/** Lets other files reach a class, and those that it brings in. Returns the statement that exports it, if it needs one. */
export function expose(
  emission: Emission,
  text: MagicString,
  source: SourceModel,
  declaration: Declaration,
  layout: ClassLayout,
): string | undefined {
  if (emission.options.library && declaration.contributes && !layout.scope)
    text.appendLeft(layout.bodyStart, ` ${loader(emission, source, declaration)}`);
  const isBean =
    declaration.role !== undefined ||
    emission.shared.has(declaration.id) ||
    emission.plans.some((plan) => plan.reached.has(declaration.id));
  if (layout.nameAt !== undefined && isBean) {
    text.appendLeft(layout.nameAt, ` ${ANONYMOUS}`);
    text.prependLeft(
      layout.bodyStart,
      ' static { globalThis.Object.defineProperty(this, "name", { value: "default" }); }',
    );
  }
  const added = emission.shared.has(declaration.id) && !layout.scope && addedExport(layout);
  return added ? `export { ${localPath(layout)[0]} as ${added} };` : undefined;
}

/** Lets an application reach the classes that a library's configuration brings in, exported or not. */
function loader(emission: Emission, source: SourceModel, declaration: Declaration): string {
  const classes = declaration.contributes!.map((mention) => {
    const found = locate(emission, source.file, mention);
    if (!found) return 'undefined';
    // Loading on demand keeps the configuration out of import cycles with the files that it scans.
    return found.specifier
      ? `(await import(${quote(found.specifier)}))${found.path.map(access).join('')}`
      : found.path.join('.');
  });
  return `static async ${quote(loaderOf(declaration))}() { return [${classes.join(', ')}]; }`;
}
