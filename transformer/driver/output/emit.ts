import type TypeScript from 'typescript';
import { emitsDeclarations } from '../programs/programs.js';
import { emitOnly, type Emit, type EmittingProgram, type Ts } from '../typescript-internals.js';
import { stamping, type Library } from './declarations.js';
import { javaScriptEmitter, type Edits } from './javascript.js';

/** What a compile without errors has to write. */
export interface Output {
  readonly edits: Edits;
  readonly library?: Library;
}

/** Makes an `emit` that takes declarations from the user's text, and JavaScript from the edited text. */
export function splitEmit(ts: Ts, program: EmittingProgram, { edits, library }: Output): Emit {
  const options = program.getCompilerOptions();
  const emitOriginal = program.emit;
  const emitJavaScript = javaScriptEmitter(ts, program, edits);
  let hasMetadata = false;

  function writeMetadata(write: TypeScript.WriteFileCallback): TypeScript.EmitResult[] {
    if (!library || hasMetadata) return [];
    hasMetadata = true;
    const diagnostics: TypeScript.Diagnostic[] = [];
    write(library.file, library.text, false, (reason) => diagnostics.push(cannotWrite(ts, library.file, reason)));
    return [{ emitSkipped: false, diagnostics, emittedFiles: options.listEmittedFiles ? [library.file] : undefined }];
  }

  return (file, write = program.writeFile, cancellation, only, transformers, force, skipBuildInfo) => {
    const writeStamped = library ? stamping(write, library) : write;
    const original = (part: typeof only) =>
      emitOriginal(file, writeStamped, cancellation, part, transformers, force, skipBuildInfo);
    if (force || options.noEmit) return original(only);

    const wantsDeclarations = only !== emitOnly.javaScript && emitsDeclarations(options);
    const wantsJavaScript = !only && !options.emitDeclarationOnly;
    const isEdited = file ? edits.has(file.fileName) : edits.size > 0;
    // Metadata comes first, so that a watch which sees a declaration change finds it. A language service asks for one
    // file's output at a time, and its callers expect nothing else.
    const results = wantsDeclarations && (!file || skipBuildInfo) ? writeMetadata(write) : [];
    if (wantsJavaScript && isEdited) {
      results.push(emitJavaScript(file, write, cancellation, only, transformers));
      if (wantsDeclarations) results.push(original(emitOnly.declarations));
    } else {
      results.push(original(only));
    }
    return {
      emitSkipped: results.some((result) => result.emitSkipped),
      diagnostics: results.flatMap((result) => result.diagnostics),
      emittedFiles: options.listEmittedFiles ? results.flatMap((result) => result.emittedFiles ?? []) : undefined,
    };
  };
}

/** As TypeScript reports it for its own files. */
function cannotWrite(ts: Ts, file: string, reason: string): TypeScript.Diagnostic {
  const messageText = `Could not write file '${file}': ${reason}.`;
  return { category: ts.DiagnosticCategory.Error, code: 5033, messageText, file: undefined, start: 0, length: 0 };
}
