import type TypeScript from 'typescript';
import type { Alias, Compiler, Declared, Property, Type, TypeView } from '../../read/compiler.js';
import { absolute, isDeclarationName, isSourceName } from '../files.js';
import { marksOfType, redirectedFrom } from '../typescript-internals.js';
import { inStableOrder, intrinsicNames, kindNames, memoise } from './common.js';

/** Answers the reader's questions from a program of TypeScript 5.9 or 6. `ts` is the module that made the program. */
export function classicCompiler(ts: typeof TypeScript, program: TypeScript.Program): Compiler {
  const checker = program.getTypeChecker();
  const kinds = kindNames(ts.SyntaxKind);
  const intrinsicName = intrinsicNames(ts.TypeFlags);
  const own = (type: Type) => type as TypeScript.Type;

  // `tsc -p .` names its files relative to the working directory.
  const pathOf = memoise((file: TypeScript.SourceFile) => absolute(program.getCurrentDirectory(), file.fileName));
  const filesNamed = (test: (file: string) => boolean) =>
    program
      .getSourceFiles()
      .filter((file) => test(file.fileName) && !program.isSourceFileDefaultLibrary(file))
      // A second, identical copy of a package only stands in for the first, and declares nothing.
      .filter((file) => !redirectedFrom(file))
      .map(pathOf)
      .toSorted();

  // A member of a generic class has one symbol for each instantiation, all with the same declarations.
  const declaredAt = memoise((_first: TypeScript.Node) => new Map<string, Declared>());
  const declaredOf = memoise((symbol: TypeScript.Symbol | undefined): Declared | undefined => {
    const nodes = symbol?.declarations;
    const first = nodes?.[0];
    if (!symbol || !first) return undefined;
    const known = declaredAt(first);
    const key = `${nodes.length} ${symbol.name}`;
    if (!known.has(key)) {
      const file = first.getSourceFile();
      const isBuiltIn = program.isSourceFileDefaultLibrary(file);
      known.set(key, { name: nameOf(symbol, first), file: pathOf(file), isBuiltIn, nodes: () => nodes });
    }
    return known.get(key);
  });

  function nameOf(symbol: TypeScript.Symbol, first: TypeScript.Declaration): string {
    const written = symbol.name === 'default' ? (first as TypeScript.NamedDeclaration).name : undefined;
    return written && ts.isIdentifier(written) ? written.text : symbol.name;
  }

  function symbolAt(node: TypeScript.Node): Declared | undefined {
    const { parent } = node;
    const symbol =
      parent && ts.isShorthandPropertyAssignment(parent) && parent.name === node
        ? checker.getShorthandAssignmentValueSymbol(parent)
        : checker.getSymbolAtLocation(node);
    if (!symbol) return undefined;
    const exported = checker.getExportSymbolOfSymbol(symbol);
    return declaredOf(exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported);
  }

  function typeAt(node: TypeScript.Node): TypeScript.Type {
    const type = checker.getTypeAtLocation(node);
    return ts.isClassExpression(node) && type.symbol ? checker.getDeclaredTypeOfSymbol(type.symbol) : type;
  }

  const view = memoise((given: Type): TypeView => {
    const type = own(given);
    const { flags } = type;
    const { intrinsicName: internalName, isThisType } = marksOfType(type);
    if (internalName === 'error' || internalName === 'unresolved') return { kind: 'error' };
    const name = intrinsicName(flags);
    if (name) return { kind: 'intrinsic', name };
    if (flags & ts.TypeFlags.BooleanLiteral) return { kind: 'literal', value: internalName === 'true' };
    if (type.isStringLiteral() || type.isNumberLiteral()) return { kind: 'literal', value: type.value };
    if (type.isUnion()) return { kind: 'union', members: inStableOrder(type.types, compiler) };
    if (type.isIntersection()) return { kind: 'intersection', members: type.types };
    if (flags & ts.TypeFlags.Enum) return { kind: 'intrinsic', name: 'number' };
    if (flags & ts.TypeFlags.TypeParameter) return { kind: 'parameter', name: isThisType ? 'this' : type.symbol.name };
    return flags & ts.TypeFlags.Object ? objectView(type as TypeScript.ObjectType) : { kind: 'other' };
  });

  function objectView(type: TypeScript.ObjectType): TypeView {
    const reference = type.objectFlags & ts.ObjectFlags.Reference ? (type as TypeScript.TypeReference) : undefined;
    const target = reference?.target ?? type;
    const args = reference ? checker.getTypeArguments(reference) : [];
    const { outerTypeParameters = [], typeParameters = [] } = target as TypeScript.InterfaceType;
    if (checker.isArrayType(type)) return { kind: 'array', element: args[0]! };
    if (checker.isTupleType(type)) return { kind: 'tuple', members: args.slice(0, typeParameters.length) };
    const declared = declaredOf(type.symbol);
    if (declared && target.objectFlags & ts.ObjectFlags.ClassOrInterface) {
      return { kind: 'instance', declared, args: args.slice(outerTypeParameters.length, typeParameters.length) };
    }
    if (declared && type.symbol.flags & ts.SymbolFlags.Class) return { kind: 'class', declared };
    const alias = aliasOf(type);
    return alias ? { kind: 'anonymous', alias } : { kind: 'anonymous' };
  }

  function aliasOf(type: Type): Alias | undefined {
    const declared = declaredOf(own(type).aliasSymbol);
    return declared && { declared, args: own(type).aliasTypeArguments ?? [] };
  }

  const properties = memoise((type: Type) =>
    checker.getPropertiesOfType(own(type)).map((symbol): Property => ({
      // A key such as `Symbol.iterator` is named `__@iterator@12`, where the number differs from run to run.
      name: symbol.name.replace(/^(__@.+)@\d+$/, '$1'),
      form:
        symbol.flags & ts.SymbolFlags.Method ? 'method' : symbol.flags & ts.SymbolFlags.Accessor ? 'accessor' : 'field',
      optional: (symbol.flags & ts.SymbolFlags.Optional) !== 0,
      type: () => checker.getTypeOfSymbol(symbol),
      declared: () => declaredOf(symbol),
    })),
  );

  const compiler: Compiler = {
    version: ts.version,
    legacyDecorators: program.getCompilerOptions().experimentalDecorators === true,
    keepsImports: program.getCompilerOptions().verbatimModuleSyntax === true,
    emitsMetadata: Boolean(
      program.getCompilerOptions().experimentalDecorators && program.getCompilerOptions().emitDecoratorMetadata,
    ),
    sourceFiles: () => filesNamed(isSourceName),
    declarationFiles: () => filesNamed(isDeclarationName),
    sourceFile: (file) => program.getSourceFile(file),
    kind: (node) => kinds[node.kind]!,
    isOptional: (node) => (node as TypeScript.ParameterDeclaration).questionToken !== undefined,
    prefetch() {},
    symbolAt,
    typeAt,
    returnTypeOf(node) {
      const signature = checker.getSignatureFromDeclaration(node as TypeScript.SignatureDeclaration);
      return signature ? checker.getReturnTypeOfSignature(signature) : checker.getAnyType();
    },
    baseTypeOf(node) {
      const type = typeAt(node);
      return type.isClassOrInterface() ? checker.getBaseTypes(type)[0] : undefined;
    },
    view,
    aliasOf,
    declarationOf: (type) => declaredOf(own(type).symbol),
    print: (type) => checker.typeToString(own(type), undefined, ts.TypeFormatFlags.NoTruncation),
    propertyType(type, name) {
      if (name.startsWith('#') || name.startsWith('__@')) {
        return properties(type)
          .find((property) => property.name === name)
          ?.type();
      }
      const symbol = checker.getPropertyOfType(own(type), name);
      return symbol && checker.getTypeOfSymbol(symbol);
    },
    properties,
    indexType: (type) => own(type).getStringIndexType() ?? own(type).getNumberIndexType(),
    constraintOf: (type) => checker.getBaseConstraintOfType(own(type)),
    callSignatures: (type) =>
      checker.getSignaturesOfType(own(type), ts.SignatureKind.Call).map((signature) => ({
        parameters: signature.parameters.map((parameter) => checker.getTypeOfSymbol(parameter)),
        returns: checker.getReturnTypeOfSignature(signature),
      })),
  };
  return compiler;
}
