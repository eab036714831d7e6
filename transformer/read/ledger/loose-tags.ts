import type ts from 'typescript';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { ANNOTATIONS } from '../../model/annotations.js';
import type { LooseTag } from '../../model/ledger.js';
import { isCacheKind } from '../annotations/advising.js';
import { calleeOf } from '../annotations/decorators.js';
import { isStandardTag, readAllTags } from '../annotations/doc-tags.js';
import type { Compiler, Node } from '../compiler.js';
import type { Reader } from '../reader.js';
import { hasModifier, is, isFunctionLiteral, modifiersOf } from '../syntax.js';

/** The tags in a file's block comments that its declarations have not read. */
export function readLooseTags(reader: Reader, source: ts.SourceFile): LooseTag[] {
  const { compiler } = reader;
  // A string may pass for a comment here. It then has no node after it.
  const suspects = [...source.text.matchAll(/\/\*[^]*?(?:\*\/|$)/g)].flatMap(({ 0: comment, index: start }) =>
    [...comment.matchAll(/@(\p{ID_Start}\p{ID_Continue}*)/gu)].flatMap(({ 1: name, index }) =>
      (/^\p{Ll}/u.test(name!) && isStandardTag(name!)) || reader.tagsRead.has(start + index) ? [] : start + index,
    ),
  );
  const commented = new Set(suspects.flatMap((offset) => nodeAfter(source, offset) ?? []));
  return [...commented].flatMap((node) => {
    const host = hostOf(compiler, node);
    if (!host) return [];
    const readsTags =
      /^(Method|Property)Signature$|^(Interface|TypeAlias)Declaration$/.test(compiler.kind(host)) ||
      (!is(compiler, host, 'ClassDeclaration') && hasModifier(compiler, host, 'AbstractKeyword'));
    const beside = modifiersOf(host).flatMap((each) =>
      is(compiler, each, 'Decorator') ? calleeOf(compiler, each).getText().replace(/^.*\./, '') : [],
    );
    return readAllTags(node).flatMap(({ name, span, isDoc, isQuoted, inExample }): LooseTag[] => {
      // In a plain comment, what could have been a decorator has been commented out.
      if (reader.tagsRead.has(span.start) || isQuoted || ((!isDoc || inExample) && !readsTags)) return [];
      const obstacle = !isDoc
        ? 'comment'
        : inExample
          ? 'example'
          : readsTags && !/^\p{Lu}/u.test(name)
            ? 'case'
            : 'place';
      return [{ name, span, obstacle, beside }];
    });
  });
}

/** The outermost node whose leading comments hold an offset. */
function nodeAfter(source: ts.SourceFile, offset: number): Node | undefined {
  let node: Node | undefined = source;
  do node = node.forEachChild((child) => (child.pos <= offset && offset < child.end ? child : undefined));
  while (node && node.getStart() <= offset);
  return node;
}

const HOSTS =
  /^(Class|Interface|TypeAlias|Method|Property|Function)Declaration$|Signature$|Accessor$|^(Constructor|Parameter|PropertyAssignment)$/;

/** The declaration that a comment belongs to. It may stand between the decorators and the name. */
function hostOf(compiler: Compiler, node: Node): Node | undefined {
  const isHost = (each: Node) => HOSTS.test(compiler.kind(each));
  if (isHost(node)) return node;
  const value = (node as ts.VariableStatement).declarationList?.declarations[0]?.initializer;
  if (value) return isFunctionLiteral(compiler, value) ? node : undefined;
  const { parent } = node;
  const isHead = (parent as ts.NamedDeclaration).name === node || modifiersOf(parent).includes(node);
  return isHead && isHost(parent) ? parent : undefined;
}

/** Reports the loose tags that name an annotation. `advices` are the names of the program's. */
export function reportLooseTags(tags: readonly LooseTag[], advices: ReadonlySet<string>): Diagnostic[] {
  const known = new Map([...ANNOTATIONS.keys(), ...advices].map((name) => [name.toLowerCase(), name]));
  return tags.flatMap(({ name, span, obstacle, beside }) => {
    const advises = (each: string) => advices.has(each) || isCacheKind(each);
    const meant = ANNOTATIONS.has(name) || advices.has(name) ? name : known.get(name.toLowerCase());
    // Such words as `@order` and `@scope` are the tags of other tools too.
    if (!meant || beside.includes(meant) || (meant !== name && !advises(meant))) return [];
    const capital = meant[0]!.toUpperCase() + meant.slice(1);
    const [why, help] = {
      place: [
        'doc tags are read only on interfaces, their methods and abstract methods',
        `write @${meant}(...) as a decorator, on a class or a method`,
      ],
      case: [
        'a doc tag must start with a capital letter',
        `write @${capital}${capital === meant ? '' : ', and import the advice under that name'}`,
      ],
      mapped: [
        "this result is declared through a mapped type, which does not carry its interface's tags",
        'declare the interface itself, or one that extends the mapped type',
      ],
      example: ['it is part of the @example above it', 'move it above the @example'],
      comment: ['it is not in a doc comment', 'open the comment with /**'],
    }[obstacle] as [string, string];
    return report('unused-annotation', span, { what: `the tag @${name}`, why, help });
  });
}
