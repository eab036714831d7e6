import type ts from 'typescript';
import { report } from '../../diagnostics/report.js';
import type { Factory } from '../../model/declarations.js';
import { printType } from '../../model/type-refs.js';
import { argumentsOf, refuse, textOf, type Annotation } from '../annotations/decorators.js';
import { readMarks } from '../annotations/marks.js';
import type { Node, Type } from '../compiler.js';
import type { Reader } from '../reader.js';
import { spanOf } from '../syntax.js';
import { satisfiedBy } from '../typing/satisfies.js';
import {
  awaited,
  joinTimings,
  mayBeThenable,
  memberTiming,
  presentTypes,
  settledTypes,
  unionRef,
} from '../typing/types.js';
import { asWritten } from '../typing/written.js';
import { readParameterSites } from './sites.js';

/** Reads a `@Bean` method. `results` are the types that its body returns, which may have more than it declares. */
export function readFactory(
  reader: Reader,
  node: Node,
  annotations: readonly Annotation[],
  results: readonly Type[],
): Factory {
  const { compiler } = reader;
  const bean = annotations.find((annotation) => annotation.name === 'Bean')!;
  const written = (node as ts.MethodDeclaration).type;
  const refOf = (types: readonly Type[]) => asWritten(reader, unionRef(reader, types), written);
  const result = compiler.returnTypeOf(node);
  const { types: given, timing } = awaited(compiler, result);
  const settled = timing === 'async' ? given : given.flatMap((each) => settledTypes(compiler, each));
  // A result that may be a promise is awaited in any case.
  const declared = timing === 'sync' ? given : settled;
  const type = refOf(declared);
  // Which of a thenable and its value is the bean is left to the plan, unless a method that is named here tells.
  let candidates = [declared, settled];
  const [argument] = argumentsOf(reader, bean);
  if (argument?.kind === 'object' && !argument.complete)
    refuse(reader, '@Bean', spanOf(argument.node), 'an object literal without computed parts');
  const options = argument?.kind === 'object' ? argument.properties : new Map(argument ? [['name', argument]] : []);
  for (const [option, value] of options) {
    if (!/^(name|initMethod|destroyMethod)$/.test(option))
      refuse(reader, '@Bean', spanOf(value.node), `name, initMethod or destroyMethod, not ${option}`);
  }

  const method = (option: string) => {
    const value = options.get(option);
    const name = value && textOf(reader, bean, value);
    if (!name) return undefined;
    const span = spanOf(value.node);
    const present = (types: readonly Type[]) => types.flatMap((each) => presentTypes(compiler, each));
    for (const types of [results, ...candidates]) {
      const timings = present(types).map((each) => memberTiming(compiler, each, name));
      if (timings.length === 0 || !timings.every((each) => each !== undefined)) continue;
      candidates = [types === results ? candidates[0]! : types];
      const joined = joinTimings(timings);
      return { name, span, timing: joined === 'unknown' ? 'either' : joined };
    }
    if (printType(type) === 'any') return { name, span, timing: 'either' as const };
    const methods = present(declared)
      .flatMap((each) => compiler.properties(each))
      .filter((each) => each.form === 'method');
    reader.diagnostics.push(
      report('unknown-method', span, {
        option,
        name,
        type: printType(type),
        methods: methods.map((each) => each.name),
      }),
    );
    return undefined;
  };
  const name = options.has('name') ? textOf(reader, bean, options.get('name')) : undefined;
  const [initMethod, destroyMethod] = [method('initMethod'), method('destroyMethod')];
  const isThenable = timing === 'sync' && mayBeThenable(compiler, result);
  const satisfies = written ? [] : satisfiedBy(reader, node);
  return {
    marks: { ...readMarks(reader, annotations), ...(name && { name }) },
    sites: readParameterSites(reader, node),
    initMethod,
    destroyMethod,
    type,
    ...(isThenable && { settled: refOf(candidates.at(-1)!) }),
    ...(satisfies.length > 0 && { satisfies }),
  };
}
