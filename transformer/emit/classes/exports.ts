import type MagicString from 'magic-string';
import type { Declaration } from '../../model/declarations.js';
import type { ClassLayout } from '../../model/layout.js';
import type { SourceModel } from '../../model/source.js';
import type { Emission } from '../emission.js';
import { access, quote } from '../text.js';
import { addedExport, ANONYMOUS, loaderOf, localPath, locate, nameSetter, unwrapDefault } from './names.js';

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
    text.prependLeft(layout.bodyStart, ` ${nameSetter('default')}`);
  }
  const added = emission.shared.has(declaration.id) && !layout.scope && addedExport(layout);
  return added ? `export { ${localPath(layout)[0]} as ${added} };` : undefined;
}

/**
 * Lets an application reach the classes that a library's configuration brings in, exported or not. It passes the
 * indexes of those that its plan uses, and the others are not loaded. A plan of the first release passes none.
 */
function loader(emission: Emission, source: SourceModel, declaration: Declaration): string {
  const classes = declaration.contributes!.map((mention, index) => {
    const found = locate(emission, source.file, mention);
    if (!found) return 'undefined';
    if (!found.specifier) return found.path.join('.');
    // Loading on demand keeps the configuration out of import cycles with the files that it scans.
    const exported = `(await import(${quote(found.specifier)}))${found.path.map(access).join('')}`;
    const Class = found.path.join() === 'default' ? `((value) => ${unwrapDefault('value')})(${exported})` : exported;
    return `wanted$prewire?.includes(${index}) === false ? undefined : ${Class}`;
  });
  return `static async ${quote(loaderOf(declaration))}(wanted$prewire) { return [${classes.join(', ')}]; }`;
}
