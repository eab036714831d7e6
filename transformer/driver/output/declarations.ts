import { posix } from 'node:path';
import type TypeScript from 'typescript';
import type { Compilation } from '../../compilation.js';
import { stampComment } from '../../library/format.js';
import { describeLibrary, type LibraryOutput } from '../../library/write.js';
import { isDeclarationName, readText } from '../files.js';
import { absolutePath } from '../programs/programs.js';
import type { EmittingProgram, Ts, WriteData } from '../typescript-internals.js';

export interface Library extends LibraryOutput {
  stampOf(file: TypeScript.SourceFile): string | undefined;
}

/** The metadata of a program that emits declarations; `undefined` where it has no file to emit them for. */
export function libraryOf(ts: Ts, program: EmittingProgram, compilation: Compilation): Library | undefined {
  const declarationFiles = new Map(
    program
      .getSourceFiles()
      .filter((file) => ts.sourceFileMayBeEmitted(file, program) && !file.fileName.endsWith('.json'))
      .map(({ fileName }) => [
        absolutePath(program, fileName),
        absolutePath(program, ts.getDeclarationEmitOutputFilePath(fileName, program)),
      ]),
  );
  if (declarationFiles.size === 0) return undefined;
  const output = describeLibrary({
    facts: compilation.facts(),
    declarationFiles,
    referencedFolders: (program.getProjectReferences() ?? []).map((reference) =>
      posix.dirname(absolutePath(program, ts.resolveProjectReferencePath(reference))),
    ),
    upstream: compilation.libraryFiles.map((file) => readText(file) ?? ''),
  });
  const stampOf = (file: TypeScript.SourceFile) =>
    output.stamps.get(declarationFiles.get(absolutePath(program, file.fileName)) ?? '');
  return { ...output, stampOf };
}

/** Ends each declaration file that holds facts with its stamp. No line moves, so declaration maps stay right. */
export function stamping(write: TypeScript.WriteFileCallback, library: Library): TypeScript.WriteFileCallback {
  return (name, text, mark, onError, sources, data?: WriteData) => {
    const stamp = isDeclarationName(name) && sources?.[0] && library.stampOf(sources[0]);
    if (!stamp) return write(name, text, mark, onError, sources, data);
    const line = stampComment(stamp) + (text.includes('\r\n') ? '\r\n' : '\n');
    const at = data?.sourceMapUrlPos ?? text.length;
    // Changed in place, because the emitter reads back what the callback notes in it.
    if (data?.sourceMapUrlPos !== undefined) data.sourceMapUrlPos += line.length;
    write(name, text.slice(0, at) + line + text.slice(at), mark, onError, sources, data);
  };
}
