import { relative } from 'node:path';
import type TypeScript from 'typescript';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { labelOf, render, renderDetails } from '../../diagnostics/render.js';
import type { Ts } from '../typescript-internals.js';

/**
 * A diagnostic as TypeScript's tools take it. Most of them print nothing but its place and its text, so the text holds
 * the name, the chain and the help. TypeScript's own codes start at 1000, above all of ours.
 */
export function toTypeScript(ts: Ts, program: TypeScript.Program, diagnostic: Diagnostic): TypeScript.Diagnostic {
  const { span, severity, code } = diagnostic;
  const cwd = program.getCurrentDirectory();
  const file = span && program.getSourceFile(span.file);
  const elsewhere = span && !file ? ` (${relative(cwd, span.file)}:${span.line}:${span.column})` : '';
  const headline = `${labelOf(diagnostic)}: ${diagnostic.message}${elsewhere}`;
  return {
    source: 'prewire',
    category: severity === 'error' ? ts.DiagnosticCategory.Error : ts.DiagnosticCategory.Warning,
    code,
    messageText: [headline, ...renderDetails(diagnostic, cwd)].join('\n  '),
    file,
    start: file && span.start,
    length: file && span.end - span.start,
  };
}

/** Prints where `tsc` does, and in colour when it would. */
export function printWarnings(ts: Ts, program: TypeScript.Program, warnings: readonly Diagnostic[]): void {
  const { pretty = ts.sys.writeOutputIsTTY?.() && !process.env.NO_COLOR } = program.getCompilerOptions();
  ts.sys.write(render(warnings, { cwd: program.getCurrentDirectory(), color: pretty === true }));
}
