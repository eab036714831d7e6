import type ts from 'typescript';
import { report } from '../diagnostics/report.js';
import type { Declaration } from '../model/declarations.js';
import { groupBy } from '../model/groups.js';
import type { ContextCall, Silence } from '../model/program.js';
import type { SourceModel } from '../model/source.js';
import type { DeclarationId } from '../model/types.js';
import { calleeOf } from './annotations/decorators.js';
import { readBodyCalls } from './bodies/body-calls.js';
import { declaresType, readDeclaration } from './classes/declarations.js';
import type { Compiler, Node } from './compiler.js';
import { readContextCall } from './context-calls.js';
import { readAskings } from './ledger/askings.js';
import { reportUnread, reportValues } from './ledger/decorators.js';
import { readLooseTags } from './ledger/loose-tags.js';
import { surveyMentions, type Mentions } from './ledger/survey.js';
import { contextsPassedAt, leavesSight, suspectAt, type Suspect } from './lookups/forms.js';
import { openLookup, readLookup } from './lookups/index.js';
import { readModule, specifiersOf } from './module/index.js';
import { endOfImports, importsOf } from './module/specifiers.js';
import { createReader, type Reader, type SharedReading } from './reader.js';
import { is, isClass, spanOf, unwrap, walk, wrapped } from './syntax.js';
import { writtenTiming } from './typing/types.js';

/** The nodes of a file that matter, found by syntax alone, and the questions that reading them will raise. */
export interface Survey {
  readonly file: string;
  readonly source: ts.SourceFile;
  readonly types: Node[];
  /** Calls that may be of one of Prewire's functions. */
  readonly calls: ts.CallExpression[];
  readonly lookups: Suspect[];
  /** Arguments that may be a context. */
  readonly passed: Node[];
  /** Uses of `createContext` other than calls. */
  readonly strays: Node[];
  readonly mentions: Mentions;
  readonly questions: { symbols: Node[]; types: Node[]; returns: Node[]; methods: Node[] };
}

export function survey(compiler: Compiler, file: string): Survey {
  const source = compiler.sourceFile(file)!;
  const imports = importsOf(compiler, source);
  const symbols = specifiersOf(compiler, source);
  const [mentions, noteMention] = surveyMentions(compiler, source, imports, symbols);
  const found: Survey = {
    file,
    source,
    types: [],
    calls: [],
    lookups: [],
    passed: [],
    strays: [],
    mentions,
    questions: { symbols, types: [], returns: [], methods: [] },
  };
  const { questions } = found;
  const site = (node: ts.ParameterDeclaration | ts.PropertyDeclaration) => {
    questions.types.push(node);
    if (node.type && is(compiler, node.type, 'TypeReference')) questions.symbols.push(node.type.typeName);
  };
  const [aliases, contexts] = [new Set<string>(), new Set<string>()];
  walk(source, (node) => {
    noteMention(node);
    found.passed.push(...contextsPassedAt(compiler, node, contexts));
    const suspect = suspectAt(compiler, node, aliases);
    if (suspect) {
      found.lookups.push(suspect);
      questions[suspect.ask].push(suspect.node);
    }
    switch (compiler.kind(node)) {
      case 'ImportDeclaration':
        return false;
      case 'Identifier':
        if (imports.get((node as ts.Identifier).text)?.path[0] === 'createContext' && isValue(compiler, node))
          found.strays.push(node);
        break;
      case 'Decorator':
        questions.symbols.push(calleeOf(compiler, node as ts.Decorator));
        if (is(compiler, node.parent, 'PropertyDeclaration')) site(node.parent);
        if (is(compiler, node.parent, 'MethodDeclaration')) questions.methods.push(node.parent);
        break;
      case 'Constructor':
        (node as ts.ConstructorDeclaration).parameters.forEach(site);
        break;
      case 'MethodDeclaration':
      case 'MethodSignature':
        if (!writtenTiming(compiler, node)) questions.returns.push(node);
        break;
      case 'HeritageClause':
        questions.types.push(...(node as ts.HeritageClause).types);
        break;
      case 'CallExpression': {
        const call = node as ts.CallExpression;
        if (!mayBeApi(compiler, call, imports)) break;
        found.calls.push(call);
        questions.symbols.push(call.expression);
        break;
      }
      default:
        if (declaresType(compiler, node)) found.types.push(node);
    }
    return true;
  });
  return found;
}

function isValue(compiler: Compiler, node: Node): boolean {
  const { parent } = wrapped(compiler, node);
  const isCalled = is(compiler, parent, 'CallExpression') && unwrap(compiler, parent.expression) === node;
  return !isCalled && !/^(TypeQuery|TypeOfExpression|Export\w+)$/.test(compiler.kind(parent));
}

/** An import may have been renamed on its way here, so any call of one is asked about. */
function mayBeApi(compiler: Compiler, call: ts.CallExpression, imports: ReturnType<typeof importsOf>): boolean {
  const callee = unwrap(compiler, call.expression);
  if (is(compiler, call.parent, 'Decorator')) return false;
  if (is(compiler, callee, 'Identifier')) return imports.has(callee.text) || callee.text === 'createContext';
  if (!is(compiler, callee, 'PropertyAccessExpression')) return false;
  const namespace =
    is(compiler, callee.expression, 'Identifier') && imports.get(callee.expression.text)?.path.length === 0;
  return namespace || /^(createContext|defineAdvice|forRoot)$/.test(callee.name.text);
}

/** Reads one file. What it needs of declaration files, and its cache signatures, are added afterwards. */
export function readSource(shared: SharedReading, found: Survey): SourceModel {
  const reader = createReader(shared, found.file, true);
  const read = found.lookups.flatMap((suspect) => {
    const result = readLookup(reader, suspect);
    // What an open look-up asks for is no part of what its caller is known to need.
    if (result && suspect.call)
      reader.lookups.set(
        suspect.call,
        result.lookups.filter(({ open }) => !open),
      );
    return result ?? [];
  });
  for (const node of found.strays.filter(
    (each) => reader.identity.apiName(reader.compiler.symbolAt(each)) === 'createContext',
  )) {
    const facts = {
      subject: 'createContext',
      reason: 'it is passed on as a value',
      expected: 'its configuration here, as in () => createContext(AppConfig)',
    };
    reader.diagnostics.push(report('not-static', spanOf(node), facts));
  }
  const { contexts, advices } = readApiCalls(reader, found.calls);
  const declarations = [...groupById(reader, found.types)].map(([id, nodes]): Declaration => {
    const declaration = readDeclaration(reader, id, nodes);
    const ambient = nodes.some(
      (node) => isClass(reader.compiler, node) && /^(export\s+)?declare\b/.test(node.getText()),
    );
    return ambient ? { ...declaration, origin: 'foreign' } : declaration;
  });
  reportUnread(reader, found.mentions.decorators);
  reportValues(reader, found.mentions.values.values());
  const { file, diagnostics, layouts, erasures, volatile } = reader;
  const unseen = found.passed.filter((node) => leavesSight(reader, node));
  const lookups = [
    ...read.flatMap((each) => each.lookups),
    ...unseen.map((node) => openLookup({ span: spanOf(node) })),
  ];
  const keys = read.flatMap(({ key }) => key ?? []);
  const { text } = found.source;
  const silences = readSilences(file, text);
  const importsAt = endOfImports(reader.compiler, found.source);
  return {
    file,
    text,
    importsAt,
    module: readModule(
      reader,
      found.source,
      contexts,
      keys.filter(({ kept }) => !kept),
    ),
    declarations,
    foreign: [],
    advices,
    contexts,
    lookups,
    bodyCalls: readBodyCalls(reader, found.source),
    looseTags: readLooseTags(reader, found.source),
    askings: readAskings(reader, found.mentions),
    silences,
    diagnostics,
    layouts,
    erasures,
    keys,
    volatile,
  };
}

export function groupById({ identity }: SharedReading, nodes: readonly Node[]): Map<DeclarationId, Node[]> {
  return groupBy(nodes, (node) => [identity.idOfNode(node)]);
}

function readApiCalls(reader: Reader, calls: readonly ts.CallExpression[]): Pick<SourceModel, 'contexts' | 'advices'> {
  const { compiler, identity } = reader;
  const contexts: ContextCall[] = [];
  const advices: DeclarationId[] = [];
  for (const call of calls) {
    const name = identity.apiName(identity.resolve(call.expression));
    if (name === 'createContext' || name === 'forRoot') {
      const context = readContextCall(reader, call, name);
      if (context) contexts.push(context);
    } else if (name === 'defineAdvice') {
      if (is(compiler, call.parent, 'VariableDeclaration')) advices.push(identity.idOfNode(call.parent));
    }
  }
  return { contexts, advices };
}

/** A comment on a line of its own covers the next line of code; one after code covers its own line. */
function readSilences(file: string, text: string): Silence[] {
  if (!text.includes('prewire-ignore')) return [];
  const lines = text.split(/\r\n|[\n\r\u2028\u2029]/);
  return lines.flatMap((line, index) => {
    const match = /(?:\/\/|\/\*+|^\s*\*)\s*prewire-ignore\s+([\w-]+(?:\s*,\s*[\w-]+)*)/.exec(line);
    if (!match) return [];
    const covered = [index];
    if (!line.slice(0, match.index).trim()) {
      // It reaches across further comments and decorators, to the declaration that they belong to.
      for (let next = index + 1; next < lines.length; next++) {
        covered.push(next);
        if (!/^\s*(\/\/|\/\*|\*|@[\w$.]+\(.*\)\s*$)/.test(lines[next]!)) break;
      }
    }
    return match[1]!.split(/\s*,\s*/).flatMap((name) => covered.map((at) => ({ file, line: at + 1, name })));
  });
}
