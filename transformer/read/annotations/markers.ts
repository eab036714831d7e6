import type ts from 'typescript';
import { report } from '../../diagnostics/report.js';
import type { MarkerAnnotation } from '../../model/declarations.js';
import type { DeclarationId } from '../../model/types.js';
import type { Compiler, Signature, Type } from '../compiler.js';
import type { Reader } from '../reader.js';
import { is, parametersOf, spanOf } from '../syntax.js';
import { misfitOf } from '../typing/misfit.js';
import { presentTypes } from '../typing/types.js';
import { keepArgument, refuse, type Annotation } from './decorators.js';

/** Reads the markers on one method of the class `id`. */
export function readMarkers(
  reader: Reader,
  annotations: readonly Annotation[],
  id: DeclarationId,
  method: { readonly name: string; readonly node: ts.MethodDeclaration },
): MarkerAnnotation[] {
  const { compiler, identity } = reader;
  return annotations.map((annotation, index) => {
    const { name, span, args, marker } = annotation;
    const view = compiler.view(compiler.typeAt(marker!.nodes()[0]!));
    const wanted = view.kind === 'instance' ? view.args[1] : undefined;
    const problem = wanted && faultOf(compiler, method.node, wanted);
    if (problem) {
      const facts = { marker: name, method: method.name, wanted: compiler.print(wanted), problem };
      reader.diagnostics.push(report('unfit-method', span, facts));
    }
    const holder = `prewire:${identity.keyOf(id)}.${method.name}:marker${index}`;
    const [options] = args;
    if (options && is(compiler, options, 'SpreadElement'))
      refuse(reader, `@${name}`, spanOf(options), 'its options as one value, without a spread');
    else if (options) keepArgument(reader, annotation, options, id, holder);
    return { id: identity.idOf(marker!), span, holder, hasOptions: options !== undefined };
  });
}

/** Why a method cannot be called as the marker's `Method` says. */
function faultOf(compiler: Compiler, node: ts.MethodDeclaration, wanted: Type): string | undefined {
  const [signature, overload] = compiler.callSignatures(wanted);
  if (!signature || overload) return undefined;
  const text = compiler.print(wanted);
  const mayHaveRest = !text.startsWith('(') || text.includes('...');
  const faults = (
    mayHaveRest ? readingsOf(compiler, signature, parametersOf(node).length) : [signature.parameters]
  ).map((passed) => faultOfParameters(compiler, node, passed));
  if (faults.every(Boolean)) return faults[0];
  if (compiler.print(signature.returns) === 'void') return undefined;
  const result = compiler.returnTypeOf(node);
  return misfitOf(compiler, result, signature.returns, !node.type) && `it returns ${compiler.print(result)}`;
}

/** What a call may pass. A signature does not show whether a list at its end is a rest parameter. */
function readingsOf(compiler: Compiler, { parameters }: Signature, count: number): (readonly Type[])[] {
  const last = parameters.at(-1) && compiler.view(parameters.at(-1)!);
  const rest = last?.kind === 'array' ? Array<Type>(count).fill(last.element) : last?.kind === 'tuple' && last.members;
  return [...(rest ? [[...parameters.slice(0, -1), ...rest]] : []), parameters];
}

function faultOfParameters(
  compiler: Compiler,
  node: ts.MethodDeclaration,
  passed: readonly Type[],
): string | undefined {
  return parametersOf(node)
    .map((parameter, position) => {
      const name = (parameter.name as ts.Identifier).text ?? `number ${position + 1}`;
      const type = compiler.typeAt(parameter);
      const view = compiler.view(type);
      const isOptional = compiler.isOptional(parameter) || parameter.initializer || parameter.dotDotDotToken;
      if (position >= passed.length) return !isOptional && `nothing is passed for its parameter ${name}`;
      const takes = !parameter.dotDotDotToken ? type : view.kind === 'array' && view.element;
      const given = passed.slice(position, parameter.dotDotDotToken ? undefined : position + 1);
      const values = isOptional ? given.flatMap((each) => presentTypes(compiler, each)) : given;
      const odd = takes && values.find((each) => misfitOf(compiler, each, takes));
      return odd && `its parameter ${name} cannot take ${compiler.print(odd)}`;
    })
    .find((fault) => typeof fault === 'string');
}
