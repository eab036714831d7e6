import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import type ts from 'typescript';
import { fileOfId, nameOfId } from '../model/type-refs.js';
import type { DeclarationId } from '../model/types.js';
import type { Compiler, Declared, Node } from './compiler.js';
import { isConstant } from './static.js';
import { fileOf, is, isClass, unwrap, walk } from './syntax.js';

/** Names declarations, the same way in every file and in every build. */
export interface Identity {
  idOf(declared: Declared): DeclarationId;
  idOfNode(node: Node): DeclarationId;
  /** What an expression refers to, also through `const Alias = Original`. */
  resolve(expression: Node): Declared | undefined;
  /** The name of the Prewire export, if that is what was declared. */
  apiName(declared: Declared | undefined): string | undefined;
  /** An id without this machine's folders. */
  portable(id: DeclarationId): string;
  /** `Name@hash`, for generated code. */
  keyOf(id: DeclarationId): string;
}

export function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 8);
}

export function createIdentity(compiler: Compiler): Identity {
  const packages = new Map<string, { name: string; folder: string }>();
  const ids = new Map<Declared, DeclarationId>();
  const ordinals = new Map<ts.SourceFile, Map<number, number>>();

  function packageAt(folder: string): { name: string; folder: string } {
    let found = packages.get(folder);
    if (!found) {
      const name = packageName(folder);
      const parent = posix.dirname(folder);
      found = name !== undefined || parent === folder ? { name: name ?? '', folder } : packageAt(parent);
      packages.set(folder, found);
    }
    return found;
  }

  function isPrewire(file: string): boolean {
    if (!file.includes('/dist/')) return false;
    const { name, folder } = packageAt(posix.dirname(file));
    return name === 'prewire' && file.startsWith(`${folder}/dist/`);
  }

  /** Tells apart the classes and types of one name that stand in different blocks of a file. */
  function ordinalOf(node: Node): number {
    const source = node.getSourceFile();
    let known = ordinals.get(source);
    if (!known) {
      const counts = new Map<string, number>();
      const positions = (known = new Map());
      walk(source, (each) => {
        if (!isClass(compiler, each) && !/^(Interface|TypeAlias|Variable)Declaration$/.test(compiler.kind(each)))
          return;
        const name = ownName(compiler, each);
        counts.set(name, (counts.get(name) ?? 0) + 1);
        positions.set(each.pos, counts.get(name)!);
      });
      ordinals.set(source, known);
    }
    return known.get(node.pos) ?? 0;
  }

  function idOfNode(node: Node): DeclarationId {
    let name = ownName(compiler, node);
    for (let outer = node.parent; compiler.kind(outer) !== 'SourceFile'; outer = outer.parent) {
      if (is(compiler, outer, 'ModuleDeclaration')) name = `${outer.name.text.replaceAll('#', '')}.${name}`;
      else if (!/^(ModuleBlock|Variable\w+)$/.test(compiler.kind(outer))) {
        name = `${ownName(compiler, node)}~${ordinalOf(node)}`;
        break;
      }
    }
    return `${fileOf(node.getSourceFile())}#${name}`;
  }

  const apiName = (declared: Declared | undefined) =>
    declared && !declared.isBuiltIn && isPrewire(declared.file) ? declared.name : undefined;

  function portable(id: DeclarationId): string {
    const file = fileOfId(id);
    if (!file.includes('/')) return id;
    const { name, folder } = packageAt(posix.dirname(file));
    return name + id.slice(folder.length);
  }

  return {
    idOfNode,
    apiName,
    portable,
    keyOf: (id) => `${nameOfId(id)}@${digest(portable(id))}`,
    idOf(declared) {
      let id = ids.get(declared);
      if (id === undefined) {
        if (declared.isBuiltIn) id = `lib#${declared.name}`;
        else if (apiName(declared)) id = `prewire#${declared.name}`;
        else id = idOfNode(declared.nodes()[0]!);
        ids.set(declared, id);
      }
      return id;
    },
    resolve(expression) {
      let declared = compiler.symbolAt(unwrap(compiler, expression));
      for (let hops = 0; declared && hops < 20 && !declared.isBuiltIn && !/\.d\.[cm]?ts$/.test(declared.file); hops++) {
        const node = declared.nodes()[0]!;
        const value = isConstant(compiler, node) && node.initializer && unwrap(compiler, node.initializer);
        if (!value || !/^(Identifier|PropertyAccessExpression)$/.test(compiler.kind(value))) break;
        declared = compiler.symbolAt(value);
      }
      return declared;
    },
  };
}

function ownName(compiler: Compiler, node: Node): string {
  const variable = is(compiler, node, 'ClassExpression') && is(compiler, node.parent, 'VariableDeclaration');
  const { name } = (variable ? node.parent : node) as ts.NamedDeclaration;
  return (name as ts.Identifier | undefined)?.text ?? (is(compiler, node, 'ClassExpression') ? 'class' : 'default');
}

/** A `package.json` without a name, such as one that only sets `type`, does not start a package. */
function packageName(folder: string): string | undefined {
  try {
    const { name } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8').replace(/^\uFEFF/, ''));
    return typeof name === 'string' ? name : undefined;
  } catch {
    return undefined;
  }
}
