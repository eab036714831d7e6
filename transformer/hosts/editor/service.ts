import type TypeScript from 'typescript';
import type { Fix, Note } from '../../diagnostics/diagnostic.js';
import { catalogue } from '../../diagnostics/report.js';
import { toTypeScript } from '../../driver/programs/reporting.js';
import type { Ts } from '../../driver/typescript-internals.js';
import { findingsOf, type Finding } from './findings.js';

/** The editor's language service, with Prewire's diagnostics and quick fixes added to TypeScript's. */
export function withPrewire(
  ts: typeof TypeScript,
  info: TypeScript.server.PluginCreateInfo,
): TypeScript.LanguageService {
  const service = info.languageService;
  const findingsIn = findingsOf(ts as Ts, info);
  announceCodes(ts as Ts);

  function inFile<Item>(name: string, show: (finding: Finding, program: TypeScript.Program) => readonly Item[]) {
    const program = service.getProgram();
    const file = program?.getSourceFile(name);
    if (!program || !file || file.isDeclarationFile) return [];
    return findingsIn(program)
      .filter(({ at }) => program.getSourceFile(at.file) === file)
      .flatMap((finding) => show(finding, program));
  }

  return {
    ...service,
    getSemanticDiagnostics: (file) => [
      ...service.getSemanticDiagnostics(file),
      ...inFile(file, (finding, program) => [shown(ts as Ts, program, finding)]),
    ],
    getCodeFixesAtPosition: (file, start, end, codes, ...rest) => [
      ...service.getCodeFixesAtPosition(file, start, end, codes, ...rest),
      ...inFile(file, ({ diagnostic, at }) =>
        codes.includes(diagnostic.code) && at.start <= end && start <= at.end
          ? (diagnostic.fixes ?? []).map(toAction)
          : [],
      ),
    ],
  };
}

function shown(ts: Ts, program: TypeScript.Program, { diagnostic, at }: Finding): TypeScript.Diagnostic {
  const moved = diagnostic.span && diagnostic.span !== at ? [{ text: 'found at', span: diagnostic.span }] : [];
  const isLinked = ({ span }: Note) => span && program.getSourceFile(span.file);
  const all: readonly Note[] = [...moved, ...diagnostic.notes];
  const notes = all.filter((note) => !isLinked(note));
  return {
    ...toTypeScript(ts, program, { ...diagnostic, span: at, notes }),
    relatedInformation: all.filter(isLinked).map(({ text, detail, span }) => ({
      category: ts.DiagnosticCategory.Message,
      code: diagnostic.code,
      messageText: detail ? `${text}, ${detail}` : text,
      file: program.getSourceFile(span!.file),
      start: span!.start,
      length: span!.end - span!.start,
    })),
  };
}

function toAction({ title, edits }: Fix): TypeScript.CodeFixAction {
  const changes = [...new Set(edits.map(({ file }) => file))].map((fileName) => ({
    fileName,
    textChanges: edits
      .filter(({ file }) => file === fileName)
      .map(({ start, end, text }) => ({ span: { start, length: end - start }, newText: text })),
  }));
  return { fixName: 'prewire', description: title, changes };
}

/** Editors ask for fixes only where the code is on the server's own list. */
function announceCodes(ts: Ts): void {
  const listed = new Set(ts.getSupportedCodeFixes());
  const errorCodes = Object.values(catalogue).flatMap(({ code }) => (listed.has(String(code)) ? [] : [code]));
  ts.codefix?.registerCodeFix?.({ errorCodes, getCodeActions: () => undefined });
}
