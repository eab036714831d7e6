import type ts from 'typescript';
import { report } from '../diagnostics/report.js';
import type { ContextCall } from '../model/program.js';
import { mentionOf } from './annotations/decorators.js';
import type { Compiler, Node, Type } from './compiler.js';
import { readHanded } from './handed.js';
import { readInjected } from './nest/injected.js';
import type { Reader } from './reader.js';
import { evaluate } from './static.js';
import { is, spanOf, walk } from './syntax.js';
import { alternativesOf, presentTypes } from './typing/types.js';

/** Reads a call of `createContext`, or of what stands for it inside NestJS. */
export function readContextCall(
  reader: Reader,
  call: ts.CallExpression,
  subject: 'createContext' | 'forRoot',
): ContextCall | undefined {
  const [configuration, options] = call.arguments;
  const span = spanOf(call);
  if (!configuration) {
    reader.diagnostics.push(report('invalid-argument', span, { subject, expected: 'a configuration class' }));
    return undefined;
  }
  const root = mentionOf(reader, subject, evaluate(reader.compiler, configuration));
  const profiles = options ? readProfiles(reader, options, subject) : [undefined];
  const { handed } = options ? readHanded(reader, options) : {};
  const injected = options && subject === 'forRoot' ? readInjected(reader, options) : [];
  return (
    root &&
    profiles && {
      span,
      root,
      profiles,
      ...((handed || injected.length > 0) && { handed: [...(handed ?? []), ...injected] }),
      ...(subject === 'forRoot' && { inNest: true }),
      ...(options && mayBeParallel(reader.compiler, options) && { parallel: true }),
      head: { start: span.start, end: configuration.end },
      locals: localsAround(reader.compiler, call),
    }
  );
}

function localsAround(compiler: Compiler, call: Node): string[] {
  let statement = call;
  while (compiler.kind(statement.parent) !== 'SourceFile') statement = statement.parent;
  const names = new Set<string>();
  walk(statement, (node) => {
    const declares = /^(Parameter|BindingElement|(Variable|Function|Class|Enum)Declaration|FunctionExpression)$/.test(
      compiler.kind(node),
    );
    const name = declares && node !== statement && (node as ts.NamedDeclaration).name;
    if (name && is(compiler, name, 'Identifier')) names.add(name.text);
  });
  return [...names];
}

function mayBeParallel(compiler: Compiler, options: Node): boolean {
  const type = compiler.typeAt(options);
  const bound = compiler.view(type).kind === 'parameter' ? (compiler.constraintOf(type) ?? type) : type;
  return presentTypes(compiler, bound).some((object) => {
    const option = compiler.propertyType(object, 'parallel');
    return option
      ? presentTypes(compiler, option).some((each) => compiler.print(each) !== 'false')
      : compiler.print(object) === 'any';
  });
}

function readProfiles(reader: Reader, options: Node, subject: string): (string | undefined)[] | undefined {
  const { compiler } = reader;
  const all = alternativesOf(compiler, compiler.typeAt(options));
  const objects = presentTypes(compiler, compiler.typeAt(options));
  const profiles = new Set<string | undefined>(objects.length < all.length ? [undefined] : []);
  for (const object of objects) {
    const type = compiler.propertyType(object, 'profile');
    const members = type ? literalsOf(compiler, type) : [undefined];
    if (!members) {
      const reason = `the profile has the type ${compiler.print(type!)}`;
      const expected = "a profile whose type is a literal or a union of literals, such as `isTest ? 'test' : 'prod'`";
      reader.diagnostics.push(report('not-static', spanOf(options), { subject, expected, reason }));
      return undefined;
    }
    members.forEach((member) => profiles.add(member));
  }
  return [...profiles].sort();
}

/** The strings and `undefined` that a type is made of; nothing if it admits anything else. */
export function literalsOf(compiler: Compiler, type: Type): (string | undefined)[] | undefined {
  const bound = compiler.view(type).kind === 'parameter' ? (compiler.constraintOf(type) ?? type) : type;
  const literals: (string | undefined)[] = [];
  for (const member of alternativesOf(compiler, bound)) {
    const view = compiler.view(member);
    if (view.kind === 'literal' && typeof view.value === 'string') literals.push(view.value);
    else if (view.kind === 'intrinsic' && view.name === 'undefined') literals.push(undefined);
    else return undefined;
  }
  return literals;
}
