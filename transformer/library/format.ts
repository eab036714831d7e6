import { createHash } from 'node:crypto';
import type { Facts } from '../model/program.js';

/** The name of the file, which lies in the deepest folder that holds all of a project's emitted declarations. */
export const metadataName = 'prewire.metadata.json';

/**
 * Raise it whenever an earlier release would misread `Facts`, and keep reading the formats before it. Format 2 only adds
 * fields and values, so format 1 is read as it is; but a release that passed them over would wire and advise wrongly.
 */
export const format = 2;

/** Starts a path that lies in another package: `package:<name>/<subpath>`. Other paths start with `./` or `../`. */
export const packagePrefix = 'package:';

/** The content of a metadata file. Its paths are relative to the file's folder. */
export interface Metadata {
  readonly format: number;
  /** Of the other fields. It vouches for the shape of all that lies below them, so no schema repeats the model. */
  readonly checksum: string;
  /** Every emitted declaration file. Those that hold facts have a stamp, which their text repeats. */
  readonly files: readonly { readonly path: string; readonly stamp?: string }[];
  /** Where the packages of project references lay, for a repository that does not link them into `node_modules`. */
  readonly references: readonly { readonly package: string; readonly path: string }[];
  readonly facts: Facts;
}

export type Parsed =
  | { readonly kind: 'metadata'; readonly metadata: Metadata }
  | { readonly kind: 'newer'; readonly format: number }
  | { readonly kind: 'broken'; readonly reason: string };

/** A short hash of JSON data. */
export function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
}

/** The line that ties a declaration file to the metadata written with it. */
export function stampComment(stamp: string): string {
  return `// prewire ${stamp}`;
}

export function printMetadata({ files, references, facts }: Omit<Metadata, 'format' | 'checksum'>): string {
  const metadata: Metadata = { format, checksum: digest([files, references, facts]), files, references, facts };
  return `${JSON.stringify(metadata)}\n`;
}

export function parseMetadata(text: string): Parsed {
  const broken = (reason: string): Parsed => ({ kind: 'broken', reason });
  let value: unknown;
  try {
    value = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    return broken('it is not valid JSON');
  }
  if (!isRecord(value)) return broken('it is not a JSON object');
  if (typeof value.format !== 'number' || !Number.isInteger(value.format) || value.format < 1) {
    return broken('"format" is not a version number');
  }
  if (value.format > format) return { kind: 'newer', format: value.format };

  if (isTooDeep(value)) return broken(`it is nested more than ${maxDepth} levels deep`);

  const { files, references, facts, checksum } = value;
  if (!isRecord(facts)) return broken('"facts" is not an object');
  const lists = { files, references, declarations: facts.declarations, lookups: facts.lookups };
  for (const [name, list] of Object.entries({ ...lists, silences: facts.silences })) {
    if (!Array.isArray(list) || !list.every(isRecord)) return broken(`"${name}" is not a list of objects`);
  }
  if (checksum !== digest([files, references, facts])) return broken('it was changed after it was written');
  return { kind: 'metadata', metadata: value as unknown as Metadata };
}

/** Far more than a build writes, and far less than the stack allows the code that walks the facts. */
const maxDepth = 500;

function isTooDeep(value: object): boolean {
  let level = [value];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth === maxDepth) return true;
    const below: object[] = [];
    for (const part of level) {
      for (const child of Object.values(part)) if (typeof child === 'object' && child !== null) below.push(child);
    }
    level = below;
  }
  return false;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
