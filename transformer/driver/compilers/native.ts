import type ts from 'typescript';
import type { Alias, Compiler, Declared, Node, Property, Signature, Type, TypeView } from '../../read/compiler.js';
import { isDeclarationName, isSourceName } from '../files.js';
import { inStableOrder, intrinsicNames, memoise } from './common.js';
import { question, type Ast, type NativeModules, type Request, type Sync } from './native-api.js';
import { importKey, nativeKinds } from './native-trees.js';

/** A program in TypeScript 7's process. */
export interface NativeProgram {
  readonly modules: NativeModules;
  readonly api: Sync.API;
  readonly program: Sync.Program;
  /** Without TypeScript's own. */
  readonly files: readonly string[];
  readonly builtIns: ReadonlySet<string>;
}

const own = (type: Type) => type as Sync.Type;
const native = (node: Node) => node as unknown as Ast.Node;

/**
 * Answers the reader's questions through TypeScript 7's API. Each answer costs a trip to another process, so all are
 * remembered, and each is written as a request that `prefetch` can run side by side with thousands of others.
 */
export function nativeCompiler({ modules, api, program, files, builtIns }: NativeProgram): Compiler {
  const { ObjectFlags, SignatureKind, SymbolFlags, TypeFlags, TypeFormatFlags } = modules.sync;
  const { SyntaxKind } = modules.ast;
  const { checker } = program.getProject();
  const kind = nativeKinds(modules.ast);
  const intrinsicName = intrinsicNames(TypeFlags);
  const fileByKey = new Map([...files, ...builtIns].map((file) => [api.getCanonicalFileName(file), file]));

  // A member of a generic class has one symbol for each instantiation, all with the same declarations.
  const declarations = new Map<string, Declared>();
  const declared = question(api, function* (symbol: Sync.Symbol | undefined): Request<Declared | undefined> {
    const handles = symbol?.declarations;
    const first = handles?.[0];
    if (!symbol || !first) return undefined;
    const named = symbol.name === 'default' ? ((yield* first.resolve.gen()) as { name?: Ast.Identifier }) : undefined;
    const key = `${first.path} ${first.index} ${handles.length} ${symbol.name}`;
    if (!declarations.has(key)) {
      const file = fileByKey.get(first.path) ?? first.path;
      let nodes: Node[] | undefined;
      declarations.set(key, {
        name: named?.name?.text ?? symbol.name,
        file,
        isBuiltIn: builtIns.has(file),
        nodes: () => (nodes ??= handles.map((handle) => aligned(handle.resolve()!))),
      });
    }
    return declarations.get(key);
  });

  function aligned(node: Ast.Node): Node {
    kind(node);
    return node as unknown as Node;
  }

  const target = question(api, function* (symbol: Sync.Symbol | undefined) {
    let found = symbol;
    if (found && found.flags & SymbolFlags.ExportValue) found = yield* checker.getExportSymbolOfSymbol.gen(found);
    if (found && found.flags & SymbolFlags.Alias) found = yield* checker.getAliasedSymbol.gen(found);
    return yield* declared.steps(found);
  });

  /** Imports that are written alike in one folder lead to the same declaration, so the first is asked for all. */
  const imports = new Map<string, Sync.Symbol>();
  const representative = memoise((symbol: Sync.Symbol | undefined) => {
    const handle = symbol?.flags === SymbolFlags.Alias ? symbol.declarations[0] : undefined;
    const key = handle?.kind === SyntaxKind.ImportSpecifier && importKey(handle.resolve() as Ast.ImportSpecifier);
    if (key && !imports.has(key)) imports.set(key, symbol!);
    return key ? imports.get(key) : symbol;
  });

  const symbols = new Map<Node, Sync.Symbol | undefined>();
  function fetchSymbols(nodes: readonly Node[]): void {
    const open = nodes.filter((node) => !symbols.has(node));
    if (open.length === 0) return;
    const found = checker.getSymbolAtLocation(open.map(native));
    for (const [index, node] of open.entries()) {
      const { parent } = native(node);
      const isShorthand =
        parent?.kind === SyntaxKind.ShorthandPropertyAssignment &&
        (parent as Ast.ShorthandPropertyAssignment).name === native(node);
      symbols.set(node, isShorthand ? checker.getShorthandAssignmentValueSymbol(parent) : representative(found[index]));
    }
    target.askAll(open.map((node) => symbols.get(node)));
  }

  const types = new Map<Node, Sync.Type>();
  function fetchTypes(nodes: readonly Node[]): void {
    const open = nodes.filter((node) => !types.has(node));
    if (open.length === 0) return;
    const found = checker.getTypeAtLocation(open.map(native));
    for (const [index, node] of open.entries()) {
      const symbol = native(node).kind === SyntaxKind.ClassExpression ? found[index]!.getSymbol() : undefined;
      types.set(node, symbol ? checker.getDeclaredTypeOfSymbol(symbol) : found[index]!);
    }
  }

  function typeAt(node: Node): Sync.Type {
    if (!types.has(node)) fetchTypes([node]);
    return types.get(node)!;
  }

  const returns = question(api, function* (node: Node) {
    return yield* (yield* checker.getSignatureFromDeclaration.gen(native(node))).getReturnType.gen();
  });

  const layer = question(api, function* (type: Sync.Type): Request<TypeView> {
    const { flags } = type;
    if (type.isErrorType()) return { kind: 'error' };
    const name = intrinsicName(flags);
    if (name) return { kind: 'intrinsic', name };
    if (type.isLiteralType()) return { kind: 'literal', value: type.value as string | number | boolean };
    if (type.isUnionType()) return { kind: 'union', members: yield* type.getTypes.gen() };
    if (type.isIntersectionType()) return { kind: 'intersection', members: yield* type.getTypes.gen() };
    if (flags & TypeFlags.Enum) return { kind: 'intrinsic', name: 'number' };
    if (type.isTypeParameter()) {
      return { kind: 'parameter', name: type.isThisType ? 'this' : ((yield* type.getSymbol.gen())?.name ?? '?') };
    }
    return type.isObjectType() ? yield* objectLayer(type) : { kind: 'other' };
  });

  function* objectLayer(type: Sync.ObjectType): Request<TypeView> {
    if (type.isTupleType()) {
      const { elementFlags } = yield* type.getTarget.gen();
      return { kind: 'tuple', members: (yield* checker.getTypeArguments.gen(type)).slice(0, elementFlags.length) };
    }
    const symbol = yield* type.getSymbol.gen();
    const owner = yield* declared.steps(symbol);
    const generic = type.isTypeReference() ? yield* type.getTarget.gen() : (type as Sync.InterfaceType);
    if (owner && generic.objectFlags & ObjectFlags.ClassOrInterface) {
      const { length } = yield* generic.getLocalTypeParameters.gen();
      const outer = length === 0 ? 0 : (yield* generic.getOuterTypeParameters.gen()).length;
      const all = length === 0 ? [] : yield* checker.getTypeArguments.gen(type as Sync.TypeReference);
      const args = all.slice(outer, outer + length);
      const isArray = owner.isBuiltIn && (owner.name === 'Array' || owner.name === 'ReadonlyArray');
      return isArray ? { kind: 'array', element: args[0]! } : { kind: 'instance', declared: owner, args };
    }
    if (owner && symbol!.flags & SymbolFlags.Class) return { kind: 'class', declared: owner };
    const alias = yield* aliases.steps(type);
    return alias ? { kind: 'anonymous', alias } : { kind: 'anonymous' };
  }

  const aliases = question(api, function* (type: Type): Request<Alias | undefined> {
    const alias = yield* declared.steps(yield* own(type).getAliasSymbol.gen());
    return alias && { declared: alias, args: yield* own(type).getAliasTypeArguments.gen() };
  });

  const declarationOf = question(api, function* (type: Type) {
    return yield* declared.steps(yield* own(type).getSymbol.gen());
  });

  /** Whoever asks for a type goes on to ask what it is made of. */
  function fetchLayers(first: readonly Type[]): void {
    let next = first;
    for (let depth = 0; depth < 3 && next.length > 0; depth++) next = layer.askAll(next.map(own)).flatMap(partsOf);
  }

  const properties = memoise((type: Type) => {
    const members = own(type).getProperties();
    let memberTypes: Sync.Type[] | undefined;
    return members.map((symbol, index): Property => ({
      name: symbol.name.replace(/^(__@.+)@\d+$/, '$1'),
      form: symbol.flags & SymbolFlags.Method ? 'method' : symbol.flags & SymbolFlags.Accessor ? 'accessor' : 'field',
      optional: (symbol.flags & SymbolFlags.Optional) !== 0,
      type: () => (memberTypes ??= checker.getTypeOfSymbol(members))[index]!,
      declared: () => declared.ask(symbol),
    }));
  });

  const memberOf = memoise((type: Type) => memoise((name: string) => ({ type, name })));
  const propertyType = question(api, function* ({ type, name }: { type: Type; name: string }) {
    return yield* checker.getTypeOfPropertyOfType.gen(own(type), name);
  });

  const callSignatures = question(api, function* (type: Type) {
    const signatures: Signature[] = [];
    for (const signature of yield* checker.getSignaturesOfType.gen(own(type), SignatureKind.Call)) {
      const parameters = yield* signature.getParameters.gen();
      signatures.push({
        parameters: parameters.length === 0 ? [] : yield* checker.getTypeOfSymbol.gen(parameters),
        returns: yield* signature.getReturnType.gen(),
      });
    }
    return signatures;
  });

  function fetchMethods(methods: readonly Node[]): void {
    fetchTypes(methods.map(({ parent }) => parent));
    const members = methods.flatMap((method) => {
      const { text } = (method as ts.MethodDeclaration).name as { text?: string };
      return text ? [memberOf(typeAt(method.parent))(text)] : [];
    });
    const methodTypes = propertyType.askAll(members).filter((type) => type !== undefined);
    const signatures = callSignatures.askAll(methodTypes).flat();
    fetchLayers([...methodTypes, ...signatures.flatMap((signature) => [...signature.parameters, signature.returns])]);
  }

  const compiler: Compiler = {
    version: modules.version,
    legacyDecorators: program.getCompilerOptions().experimentalDecorators === true,
    keepsImports: program.getCompilerOptions().verbatimModuleSyntax === true,
    emitsMetadata: Boolean(
      program.getCompilerOptions().experimentalDecorators && program.getCompilerOptions().emitDecoratorMetadata,
    ),
    sourceFiles: () => files.filter(isSourceName).toSorted(),
    declarationFiles: () => files.filter(isDeclarationName).toSorted(),
    // Not batched: in a batch a file travels as base64, which costs more than the trip.
    sourceFile: memoise((file: string) => program.getSourceFile(file) as unknown as ts.SourceFile | undefined),
    kind: kind as unknown as Compiler['kind'],
    isOptional(node) {
      const { questionToken, postfixToken } = node as { questionToken?: Ast.Node; postfixToken?: Ast.Node };
      return (questionToken ?? postfixToken)?.kind === SyntaxKind.QuestionToken;
    },
    prefetch(questions) {
      fetchSymbols(questions.symbols);
      fetchTypes(questions.types);
      fetchMethods(questions.methods ?? []);
      returns.askAll(questions.returns);
      fetchLayers([...questions.types.map(typeAt), ...questions.returns.map(returns.ask)]);
      // Whoever asks for a result goes on to ask whether it can be awaited.
      const objects = questions.returns.map(returns.ask).filter((type) => type.isObjectType());
      propertyType.askAll(objects.map((type) => memberOf(type)('then')));
    },
    symbolAt(node) {
      if (!symbols.has(node)) fetchSymbols([node]);
      return target.ask(symbols.get(node));
    },
    typeAt,
    returnTypeOf: returns.ask,
    baseTypeOf: (node) => typeAt(node).getBaseTypes()?.[0],
    view: memoise((type: Type): TypeView => {
      const view = layer.ask(own(type));
      if (view.kind !== 'union') return view;
      fetchLayers(view.members);
      return { kind: 'union', members: inStableOrder(view.members, compiler) };
    }),
    aliasOf: aliases.ask,
    declarationOf: declarationOf.ask,
    print: memoise((type: Type) => checker.typeToString(own(type), undefined, TypeFormatFlags.NoTruncation)),
    propertyType: (type, name) =>
      name.startsWith('#') || name.startsWith('__@')
        ? properties(type)
            .find((property) => property.name === name)
            ?.type()
        : propertyType.ask(memberOf(type)(name)),
    properties,
    indexType: (type) => own(type).getStringIndexType() ?? own(type).getNumberIndexType(),
    constraintOf: memoise((type: Type) => checker.getBaseConstraintOfType(own(type))),
    callSignatures: callSignatures.ask,
  };
  return compiler;
}

function partsOf(view: TypeView): readonly Type[] {
  if (view.kind === 'array') return [view.element];
  if (view.kind === 'anonymous') return view.alias?.args ?? [];
  return 'members' in view ? view.members : 'args' in view ? view.args : [];
}
