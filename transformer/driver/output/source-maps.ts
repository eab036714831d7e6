import remapping, { type EncodedSourceMap } from '@jridgewell/remapping';
import type { EditedFile } from '../../compilation.js';

const inlineMap = /(?<=\/\/# sourceMappingURL=data:application\/json;base64,)[\w+/=]+(?=\s*$)/;

/** Takes one of an edited file's outputs, and makes the source map in it, if any, lead to the user's text. */
export function withUserLines(name: string, text: string, edited: EditedFile): string {
  if (name.endsWith('.map')) return compose(text, edited);
  return text.replace(inlineMap, (encoded) =>
    Buffer.from(compose(Buffer.from(encoded, 'base64').toString(), edited)).toString('base64'),
  );
}

/** Keeps TypeScript's `file`, `sourceRoot` and `sources`, which follow the project's options. */
function compose(text: string, edited: EditedFile): string {
  const emitted = JSON.parse(text) as EncodedSourceMap;
  const edits = edited.map();
  const { mappings, names } = remapping([emitted, edits], () => null);
  return JSON.stringify({
    ...emitted,
    names,
    mappings,
    sourcesContent: emitted.sourcesContent && edits.sourcesContent,
  });
}
