import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { batchOf, elementOf, mapPartsOf } from '../../model/caching/entries.js';
import { mayFit } from './may-fit.js';
import { oncePerPlace, type Usage } from './usages.js';

type Fault = { problem: string; help: string };

/** `each` on a method whose parameters or result cannot be taken apart member by member. */
export function invalidBatch(usages: readonly Usage[]): Diagnostic[] {
  return oncePerPlace(
    usages.flatMap((usage) => {
      const fault = batchOf(usage.operation) && (ofParameter(usage) ?? ofResult(usage) ?? ofNeighbours(usage));
      return fault ? [report('invalid-batch', usage.span, { method: usage.label, ...fault })] : [];
    }),
  );
}

function ofParameter({ advised: { method, signature } }: Usage): Fault | undefined {
  const [first] = method.parameters;
  const help = 'take the keys as an array in the first parameter, as in (ids: readonly number[]), or remove each';
  if (!first) return { problem: 'it has no parameter', help };
  if (first.rest) return { problem: 'its first parameter is a rest parameter', help };
  const list = signature!.parameters[0]!;
  return elementOf(list) ? undefined : { problem: `its first parameter is ${list.text}, not an array`, help };
}

function ofResult({ operation, advised, signature }: Usage): Fault | undefined {
  const batch = batchOf(operation);
  if (batch === 'evict') return undefined;
  const { value } = advised.signature!;
  const [list, map] = [elementOf(value), mapPartsOf(value)];
  if (batch === 'list' ? !list : !map) {
    return {
      problem: `it returns ${value.text}, not ${batch === 'list' ? 'an array' : 'a Map'}`,
      help: list
        ? 'say which key each member has, as in { each: (user) => user.id }'
        : map
          ? 'write { each: true } for a Map'
          : 'return an array, with { each: (user) => user.id }, or a Map by key, with { each: true }',
    };
  }
  const { each } = operation.options;
  const given = each!.kind === 'runtime' ? each!.returns : map!.key;
  const asked = signature.parameters[0]!;
  if (!given || mayFit(given, asked, true)) return undefined;
  return {
    problem: `it is asked for ${asked.text}, and its results are known by ${given.text}, so none would be found`,
    help: `${batch === 'list' ? 'make each return' : 'key the Map by'} the member of the first parameter that a result belongs to`,
  };
}

/** The method runs for some members only, so its result is not the one that a whole-call annotation would store. */
function ofNeighbours({ operation, advised }: Usage): Fault | undefined {
  const other = advised.operations.find((each) => each.kind !== 'CacheEvict' && !batchOf(each));
  if (operation.kind !== 'Cacheable' || !other) return undefined;
  return {
    problem: `it also has a @${other.kind} for the whole list`,
    help: `move that @${other.kind} to a method that calls this one`,
  };
}
