import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readSettings } from 'prewire/generated/settings';
import { envFile } from 'prewire/settings/env';
import { jsonFile } from 'prewire/settings/json';
import { yamlFile } from 'prewire/settings/yaml';

const formats = { env: envFile, json: jsonFile, yaml: yamlFile };

/** `'number'`, `['number']` for a list, a `Set` of choices, or `{ host: 'string', 'port?': 'number' }` for a group. */
function typeOf(type) {
  if (Array.isArray(type)) return { kind: 'list', element: typeOf(type[0]) };
  if (type instanceof Set) return { kind: 'choice', values: [...type] };
  if (typeof type === 'string') return { kind: type };
  const field = ([name, inner]) => ({ name: name.replace('?', ''), type: typeOf(inner), optional: name.endsWith('?') });
  return { kind: 'group', fields: Object.entries(type).map(field) };
}

export function site(key, type = 'string', more = {}) {
  return { key, type: typeOf(type), ...more };
}

/** The values of some sites, or the message of the error. `files` maps names to contents. */
export async function read(sites, { files = {}, ...options }) {
  const folder = mkdtempSync(join(tmpdir(), 'prewire-settings-'));
  try {
    const sources = Object.entries(files).map(([name, content]) => {
      if (content !== undefined) writeFileSync(join(folder, name), content);
      return formats[name.split('.').at(-1)](join(folder, name), { optional: name.startsWith('optional') });
    });
    return await readSettings({ env: {}, ...options, files: sources }, sites);
  } catch (error) {
    if (error.name !== 'SettingsError' || 'cause' in error) throw error;
    return error.message.replaceAll(join(folder, '/'), '');
  } finally {
    rmSync(folder, { recursive: true });
  }
}
