import { posix } from 'node:path';
import type { ClassMention, Declaration } from '../../model/declarations.js';
import type { ClassLayout } from '../../model/layout.js';
import { joinPath, specifierOf } from '../../model/paths.js';
import type { Emission } from '../emission.js';
import { quote } from '../text.js';

/** The static methods that the compiler adds to classes. Libraries ship them, so these names never change. */
export const MARKER = 'prewire:class';
export const loaderOf = ({ key }: Declaration): string => `prewire:${key}:classes`;
export const defaultsOf = ({ key }: Declaration, method: string): string => `prewire:${key}.${method}:defaults`;

/** What an anonymous `export default class` is called. */
export const ANONYMOUS = 'Default$prewire';

/** How a class is named in its own file, split at the dots. */
export function localPath(layout: ClassLayout): readonly string[] {
  return layout.local ?? [ANONYMOUS];
}

/** A static block that gives a class its name, whatever its identifier has become. */
export function nameSetter(name: string): string {
  const value = quote(name);
  return `static { if (this.name !== ${value}) globalThis.Object.defineProperty(this, "name", { value: ${value} }); }`;
}

/** The export that the compiler adds for a class that has none. */
export function addedExport(layout: ClassLayout): string | undefined {
  return layout.exported ? undefined : `${localPath(layout)[0]}$prewire`;
}

/** The class in a variable that holds a default export. Node gives an ES module all that a CommonJS one exports there. */
export function unwrapDefault(name: string): string {
  return `typeof ${name} === "function" ? ${name} : ${name}.default`;
}

/** Where a file finds a class: the module (none for its own), and the path from there. Nothing if it cannot name it. */
export function locate(
  emission: Emission,
  from: string,
  mention: ClassMention,
): { specifier?: string; path: readonly string[] } | undefined {
  const { importExtension, placeOf = (file) => file } = emission.options;
  const declaration = emission.model.declarations.get(mention.id);
  const layout =
    declaration?.origin === 'source' && emission.sources.get(declaration.span.file)?.layouts.get(mention.id);
  if (!declaration || !layout) {
    const { imported, span } = mention;
    if (!imported?.specifier.startsWith('.')) return imported;
    return {
      ...imported,
      specifier: specifierOf(joinPath(posix.dirname(placeOf(span.file)), imported.specifier), placeOf(from)),
    };
  }
  const { file } = declaration.span;
  if (file === from) return { path: localPath(layout) };
  if (layout.scope) return undefined;
  const added = addedExport(layout);
  const emitted = importExtension === 'emitted' ? file.replace(/\.([cm]?)tsx?$/, '.$1js') : placeOf(file);
  return {
    specifier: specifierOf(emitted, placeOf(from)),
    path: added ? [added, ...localPath(layout).slice(1)] : layout.exported!,
  };
}
