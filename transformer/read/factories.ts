import { report } from '../diagnostics/report.js';
import type { Factory } from '../model/declarations.js';
import { printType } from '../model/type-refs.js';
import { argumentsOf, refuse, textOf, type Annotation } from './annotations.js';
import type { Node, Type } from './compiler.js';
import { readMarks } from './marks.js';
import type { Reader } from './reader.js';
import { readParameterSites } from './sites.js';
import { spanOf } from './syntax.js';
import { awaited, awaitedRef, joinTimings, memberTiming, presentTypes } from './types.js';

/** Reads a `@Bean` method. `results` are the types that its body returns, which may have more than it declares. */
export function readFactory(
  reader: Reader,
  node: Node,
  annotations: readonly Annotation[],
  results: readonly Type[],
): Factory {
  const { compiler } = reader;
  const bean = annotations.find((annotation) => annotation.name === 'Bean')!;
  const declared = compiler.returnTypeOf(node);
  const type = awaitedRef(reader, declared);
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
    const declaredTypes = awaited(compiler, declared).types.flatMap((each) => presentTypes(compiler, each));
    for (const types of [results, declaredTypes]) {
      const timings = types.map((each) => memberTiming(compiler, each, name));
      if (timings.length && timings.every((timing) => timing !== undefined))
        return { name, span, timing: joinTimings(timings) };
    }
    if (printType(type) === 'any') return { name, span, timing: 'either' as const };
    const methods = declaredTypes.flatMap((each) => compiler.properties(each)).filter((each) => each.form === 'method');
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
  return {
    marks: { ...readMarks(reader, annotations), ...(name && { name }) },
    sites: readParameterSites(reader, node),
    initMethod: method('initMethod'),
    destroyMethod: method('destroyMethod'),
    type,
  };
}
