import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decode, FileFault } from './decode.js';
import type { SettingsFile, SettingsFileOptions } from './options.js';
import type { Source } from './source.js';
import { maxBytes } from './variables.js';

/** A settings file in the format that `parse` reads. */
export function settingsFile(
  path: string | URL,
  options: SettingsFileOptions | undefined,
  parse: (name: string, text: string) => Source,
): SettingsFile {
  return {
    async '~read'() {
      if (typeof path !== 'string' && !(path instanceof URL && path.protocol === 'file:')) {
        return { fault: 'the path of a settings file must be a string or a file: URL' };
      }
      const name = typeof path === 'string' && !path.startsWith('file://') ? path : fileURLToPath(path);
      let bytes: Uint8Array;
      try {
        // One byte more than the limit, and no further: a pipe or a device tells no size.
        bytes = Buffer.concat(await createReadStream(name, { end: maxBytes }).toArray());
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        if (code === 'EISDIR') return { fault: `${name} is a folder, not a file` };
        if (code !== 'ENOENT' && code !== 'ENOTDIR') return { fault: `${name} cannot be read (${code})` };
        if (options?.optional) return undefined;
        return { fault: `${resolve(name)} does not exist; create it, or pass { optional: true }` };
      }
      if (bytes.length > maxBytes) return { fault: `${name} is larger than 1 MiB; split it, or move its data out` };
      try {
        return parse(name, decode(bytes));
      } catch (error) {
        // A parser's own errors quote the text, so they are dropped rather than kept as a cause.
        if (!(error instanceof FileFault)) return { fault: `${name} cannot be parsed; it may be nested too deeply` };
        return { fault: `${name}${error.line ? ` (line ${error.line})` : ''} ${error.message}` };
      }
    },
  };
}
