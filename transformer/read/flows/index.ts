import type ts from 'typescript';
import type { Flows, Term } from '../../model/flows.js';
import type { SourceModel } from '../../model/source.js';
import type { Node } from '../compiler.js';
import type { SharedReading } from '../reader.js';
import { is, isClass } from '../syntax.js';
import { readClassFlow } from './classes.js';
import { createNames, resolveImports, type OpenImport } from './names.js';
import { readFunction, readStatements } from './statements.js';
import { present, readTerm, type Surroundings } from './terms.js';

/** One file as far as it has been read. `types` are the nodes that declare its classes and interfaces. */
export interface FlowInput {
  readonly source: ts.SourceFile;
  readonly types: readonly Node[];
  readonly model: Pick<SourceModel, 'file' | 'lookups'>;
}

/** Reads what the code of some files does with objects. It asks the compiler for nothing but what their imports are. */
export function readFlows(shared: SharedReading, inputs: readonly FlowInput[]): Flows[] {
  const open: OpenImport[] = [];
  const finishers = inputs.map((input) => readFile(shared, input, open));
  resolveImports(shared, open);
  return finishers.map((finish) => finish());
}

/** The result can be asked for once the imports are resolved. */
function readFile(
  { compiler, identity }: SharedReading,
  { source, types, model: { file, lookups } }: FlowInput,
  open: OpenImport[],
): () => Flows {
  const keys = new Map<number, string[]>();
  for (const { kind, span, key } of lookups)
    if (kind === 'get') keys.set(span.end, [...(keys.get(span.end) ?? []), key]);
  const changedRoots: Term[] = [];
  const changedProperties = new Set<string>();
  const around: Surroundings = {
    compiler,
    names: createNames(compiler, source, open),
    lookups: keys,
    openedCaches: new Set(),
    aliases: new Map(),
    readFunction,
    block: { slots: new Map() },
    onChange(root, path) {
      changedRoots.push(root);
      for (const name of path) if (name !== undefined) changedProperties.add(name);
    },
  };

  const globals = source.statements.flatMap((statement) => {
    const named = namedValues(around, statement);
    // Nothing calls other statements, so all that counts of them is what they change.
    if (!named) readStatements(around, [statement]);
    return (named ?? []).flatMap(([name, node]) =>
      present([readTerm(around, node)]).flatMap((value) => (name ? { id: `${file}#${name}`, value } : [])),
    );
  });
  const classes = types.flatMap((node) =>
    isClass(compiler, node) && !/^(?:export\s+)?declare\b/.test(node.getText())
      ? readClassFlow(around, identity.idOfNode(node), node)
      : [],
  );
  return () => ({
    file,
    classes,
    globals,
    changedGlobals: [...new Set(changedRoots.flatMap((root) => (root.kind === 'global' ? root.id : [])))].map((id) => ({
      id,
    })),
    changedProperties: [...changedProperties],
    openedCaches: [...around.openedCaches],
  });
}

/** The functions and variables that a statement declares, with their values. */
function namedValues(
  { compiler }: Surroundings,
  statement: Node,
): [string | undefined, Node | undefined][] | undefined {
  if (is(compiler, statement, 'FunctionDeclaration')) {
    return statement.body ? [[statement.name?.text ?? 'default', statement]] : [];
  }
  const kind = compiler.kind(statement);
  if (kind === 'ExportAssignment') return [['default', (statement as ts.ExportAssignment).expression]];
  if (kind !== 'VariableStatement') return undefined;
  const { declarations } = (statement as ts.VariableStatement).declarationList;
  return declarations.map(({ name, initializer }) => [(name as ts.Identifier).text, initializer]);
}
