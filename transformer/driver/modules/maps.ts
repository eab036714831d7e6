import remapping from '@jridgewell/remapping';
import { spelled } from '../../model/paths.js';
import type { ModuleSource, SourceMap } from './source.js';

/** Leads a map of `source.code` on to the user's text. */
export function chain(json: string, source: ModuleSource): SourceMap {
  const map = source.map ? remapping([json, source.map], () => null) : (JSON.parse(json) as SourceMap);
  return {
    version: 3,
    sources: [spelled(source.file)],
    sourcesContent: source.map?.sourcesContent ?? [source.code],
    names: [...map.names],
    mappings: map.mappings as string,
  };
}

/** The code, followed by its source map as a comment. */
export function withInlineMap(code: string, map: object): string {
  const data = Buffer.from(JSON.stringify(map)).toString('base64');
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${data}\n`;
}
