import type { Model } from '../../model/program.js';
import type { Plan } from '../plan.js';
import { isStatic, type Follows, type ModuleGraph } from './graph.js';

/** Prewire's runtime and Node's own modules, which do nothing that a program could see as they load. */
export function isSilent(specifier: string): boolean {
  return /^(?:prewire(?:$|\/)|node:)/.test(specifier);
}

/** The files of the classes that a plan constructs. */
export function filesOf({ beans }: Plan): Set<string> {
  return new Set(beans.flatMap(({ source }) => (source.kind === 'class' ? source.declaration.span.file : [])));
}

/**
 * Whether the compiled file has an import. One whose uses are all erased stays, so that modules load as under `tsc`,
 * unless it would load the file of a profile, or close a cycle whose order matters.
 */
export function keptImports(model: Model, plans: readonly Plan[], graph: ModuleGraph): Follows {
  const byValue: Follows = ({ use }) => use === 'value';
  const beans = [...model.declarations.values()].filter(({ origin, role }) => origin === 'source' && role);
  const needed = plans.map(filesOf);
  const isCommon = (file: string) => needed.length > 0 && needed.every((files) => files.has(file));
  const common = graph.below(
    beans.filter(({ marks, span }) => !marks.profiles || isCommon(span.file)).map(({ span }) => span.file),
    byValue,
  );
  const profiled = new Set(beans.map(({ span }) => span.file).filter((file) => !common.has(file)));
  const leadsToProfile = graph.above(profiled, byValue);

  const answers = new Map<object, boolean>();
  return (edge, from) => {
    const { use, specifier, target } = edge;
    if (use !== 'erased') return use === 'value';
    if (!target) return !isSilent(specifier);
    if (!answers.has(edge))
      answers.set(edge, (profiled.has(from) || !leadsToProfile.has(target)) && !isFragile(graph, from, target));
    return answers.get(edge)!;
  };
}

/** Whether an import closes a cycle in which some file reads another's export as it loads. */
function isFragile(graph: ModuleGraph, from: string, target: string): boolean {
  const below = graph.below([target], isStatic);
  if (!below.has(from)) return false;
  const cycle = new Set([...graph.above([from], isStatic)].filter((file) => below.has(file)));
  return [...cycle].some((file) =>
    graph.importsOf(file).some((edge) => cycle.has(edge.target!) && (edge.reads.length > 0 || edge.use === 'metadata')),
  );
}
