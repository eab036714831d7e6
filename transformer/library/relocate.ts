import type { DeclarationId } from '../model/types.js';
import { isRecord } from './format.js';

/** Where the places that facts name are moved to. */
export interface Relocation {
  /** Given the two halves of an id. */
  id(file: string, name: string): DeclarationId;
  /** Given the file of a span. */
  file(file: string): string;
}

/** The file and the qualified name. A path may hold a `#`; a name does not. */
export function splitId(id: DeclarationId): [file: string, name: string] {
  const at = id.lastIndexOf('#');
  return [id.slice(0, at), id.slice(at + 1)];
}

/** Copies any part of the model with its ids and paths moved. */
export function relocate<Part>(part: Part, to: Relocation): Part {
  const moveId = (id: DeclarationId) => {
    const [file, name] = splitId(id);
    return file === 'lib' || file === 'prewire' || !id.includes('#') ? id : to.id(file, name);
  };

  const copy = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(copy);
    if (!isRecord(value)) return value;
    return mapValues(value, (field, key) => {
      if (key === 'id' && typeof field === 'string') return moveId(field);
      if (key === 'file' && typeof field === 'string') return to.file(field);
      // The keys of these two are the user's, and may well be `id` or `file`.
      if (key === 'options' && isRecord(field)) return mapValues(field, copy);
      if (key === 'value' && value.kind === 'static') return field;
      // TypeScript prints a module's type with its absolute path.
      if (key === 'text' && typeof field === 'string') return field.replace(/\bimport\("[^"]*\//g, 'import("');
      return copy(field);
    });
  };

  return copy(part) as Part;
}

function mapValues(record: Record<string, unknown>, map: (value: unknown, key: string) => unknown) {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}
