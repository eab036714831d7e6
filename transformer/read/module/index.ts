import type ts from 'typescript';
import type { ModuleFacts } from '../../model/modules.js';
import type { ContextCall } from '../../model/program.js';
import type { Range } from '../../model/types.js';
import type { Node } from '../compiler.js';
import type { Reader } from '../reader.js';
import { is, isClass, walk } from '../syntax.js';
import { readClasses } from './classes.js';
import { readImports, specifierOf } from './imports.js';
import { effectsOf, isPrompt, type Erasing } from './load-time.js';

export { specifiersOf } from './imports.js';

/** Reads a file as a module. Its decorators must have been read. `keys` are the arguments that look-ups lose. */
export function readModule(
  { compiler, erasures }: Reader,
  source: ts.SourceFile,
  contexts: readonly ContextCall[],
  keys: readonly Range[],
): ModuleFacts {
  const removed = [...erasures, ...keys, ...contexts.map(({ head }) => head)];
  const kept = erasures.flatMap(({ keep }) => keep?.range ?? []);
  const covers = (ranges: readonly Range[], { end: at }: Node) =>
    ranges.some(({ start, end }) => start < at && at <= end);
  const erasing: Erasing = { compiler, isErased: (node) => covers(removed, node) && !covers(kept, node) };

  const found = { classes: [] as ts.ClassLikeDeclaration[], calls: [] as ts.CallExpression[], names: [] as Node[] };
  walk(source, (node) => {
    if (is(compiler, node, 'Identifier')) found.names.push(node);
    else if (is(compiler, node, 'CallExpression')) found.calls.push(node);
    else if (isClass(compiler, node)) found.classes.push(node);
    return !is(compiler, node, 'ImportDeclaration');
  });

  const first = Math.min(...contexts.map(({ span }) => span.start));
  const importsEnd = source.statements.findLast((each) => each.end <= first && specifierOf(compiler, each))?.end;
  const lastImport = source.statements.findLast((each) => specifierOf(compiler, each))?.pos ?? 0;
  const callOf = ({ span }: ContextCall) => found.calls.find(({ end }) => end === span.end)!;
  const classes = readClasses(erasing, source, found.classes);
  return {
    imports: readImports(erasing, source, found, classes.decorated),
    ...effectsOf(erasing, source),
    importsLate: source.statements.some((each) => each.end <= lastImport && !effectsOf(erasing, each).inert),
    variables: source.statements.flatMap((statement) => variablesOf(erasing, statement)),
    importsEnd,
    promptCalls: contexts
      .filter((context) => isPrompt(erasing, callOf(context), importsEnd ?? 0))
      .map(({ span }) => span.start),
    classes,
  };
}

function variablesOf({ compiler }: Erasing, statement: Node): string[] {
  const kind = compiler.kind(statement);
  const declarations: readonly Node[] =
    kind === 'VariableStatement'
      ? (statement as ts.VariableStatement).declarationList.declarations
      : kind === 'ClassDeclaration' || kind === 'EnumDeclaration'
        ? [statement]
        : [];
  return declarations.flatMap((each) => (each as { name?: Partial<ts.Identifier> }).name?.text ?? []);
}
