/** The two things that esbuild does otherwise than `tsc`, and that are therefore left to TypeScript. */
import type ts from 'typescript';
import { rootOf } from '../compilers/references.js';
import type { CompilerOptions } from '../project/project.js';
import { emitResolverOf, loadTypeScript, type Ts } from '../typescript-internals.js';
import { chain } from './maps.js';
import { keyOf, type MetadataTypes } from './metadata-types.js';
import { isCommonJs, type ModuleSource } from './source.js';

/** esbuild ignores `emitDecoratorMetadata`, on which other libraries' decorators rely, so TypeScript lowers those. */
export function withDecoratorMetadata(source: ModuleSource): ModuleSource {
  const { file, options, metadataTypes } = source;
  if (!metadataTypes) return source;
  const typescript = loadTypeScript();
  const imports: Imports = { kept: new Set(), values: new Set() };
  const lowered = transpileWith(typescript, source, {
    fileName: file,
    compilerOptions: {
      module: typescript.ModuleKind.Preserve,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      strictNullChecks: options.strictNullChecks === true,
      verbatimModuleSyntax: Boolean(options.verbatimModuleSyntax),
      useDefineForClassFields: definesFields(options),
    },
    transformers: {
      before: [knowingTypes(typescript, metadataTypes, imports)],
      after: isCommonJs(source) ? [toleratingCycles(typescript)] : [],
    },
  });
  // `tsc` loads an enum's file although its metadata only says String, where esbuild would drop the unused import.
  const loaded = [...imports.kept].filter((name) => imports.values.has(name));
  return loaded.length > 0 ? { ...lowered, code: `${lowered.code}\nvoid (() => [${loaded.join(', ')}]);\n` } : lowered;
}

/** Whether fields are defined, as JavaScript does, or assigned. */
export function definesFields({ useDefineForClassFields, target }: CompilerOptions): boolean {
  return Boolean(useDefineForClassFields ?? !/^es(?:[356]|201\d|202[01])$/i.test(String(target)));
}

/** Imported names: those that the emitter has kept, and those of the metadata's that are values. */
interface Imports {
  readonly kept: Set<string>;
  readonly values: Set<string>;
}

/** Gives the emitter of one file the answers of the whole program, and notes its imports. */
function knowingTypes(
  typescript: Ts,
  types: MetadataTypes,
  { kept, values }: Imports,
): ts.TransformerFactory<ts.SourceFile> {
  return (context) => {
    const resolver = emitResolverOf(context);
    const alone = { ...resolver };
    resolver.getTypeReferenceSerializationKind = (name, scope) => {
      const known = types[keyOf({ name, scope })];
      if (known?.loads) values.add(rootOf(name).text);
      return known
        ? typescript.TypeReferenceSerializationKind[known.kind]
        : alone.getTypeReferenceSerializationKind(name, scope);
    };
    resolver.isReferencedAliasDeclaration = (node) => {
      const isKept = alone.isReferencedAliasDeclaration(node);
      const { name } = node as { name?: ts.Identifier };
      if (isKept && name) kept.add(name.text);
      return isKept;
    };
    return (file) => file;
  };
}

/**
 * In CommonJS, a class that an import cycle has yet to declare is `undefined`, as in the relations of an ORM's
 * entities. Every other form of module throws there, so each name in the metadata is read inside a `try`.
 */
function toleratingCycles(typescript: Ts): ts.TransformerFactory<ts.SourceFile> {
  return (context) => (file) => {
    const { factory } = context;
    const guard = (value: ts.Expression): ts.Expression => {
      if (typescript.isArrayLiteralExpression(value))
        return factory.createArrayLiteralExpression(value.elements.map(guard));
      const isBuiltIn =
        typescript.isIdentifier(value) && /^(String|Number|Boolean|Object|Function|Array|Promise)$/.test(value.text);
      if (isBuiltIn || typescript.isVoidExpression(value)) return value;
      const attempt = factory.createBlock([factory.createReturnStatement(value)]);
      const otherwise = factory.createCatchClause(undefined, factory.createBlock([]));
      return factory.createImmediatelyInvokedArrowFunction([factory.createTryStatement(attempt, otherwise, undefined)]);
    };
    const visit = (node: ts.Node): ts.Node =>
      typescript.isCallExpression(node) && node.pos < 0 && (node.expression as ts.Identifier).text === '__metadata'
        ? factory.updateCallExpression(node, node.expression, undefined, [
            node.arguments[0]!,
            guard(node.arguments[1]!),
          ])
        : typescript.visitEachChild(node, visit, context);
    return typescript.visitEachChild(file, visit, context);
  };
}

/** Turns an ES module into CommonJS with each `require` where its import stood. esbuild moves them all to the top. */
export function withImportsInPlace(javaScript: ModuleSource): ModuleSource {
  const typescript = loadTypeScript();
  return transpileWith(typescript, javaScript, {
    // Of all forms of CommonJS, only this leaves `import()` as it is.
    fileName: 'module.cts',
    compilerOptions: { module: typescript.ModuleKind.Node16, verbatimModuleSyntax: false },
  });
}

export function transpileWith(typescript: Ts, source: ModuleSource, settings: ts.TranspileOptions): ModuleSource {
  const { outputText, sourceMapText } = typescript.transpileModule(source.code, {
    ...settings,
    compilerOptions: {
      target: typescript.ScriptTarget.ESNext,
      jsx: typescript.JsxEmit.Preserve,
      sourceMap: true,
      ...settings.compilerOptions,
    },
  });
  return {
    ...source,
    code: outputText.replace(/\/\/# sourceMappingURL=.*\s*$/, ''),
    map: chain(sourceMapText!, source),
  };
}
