import type { Diagnostic } from '../../../diagnostics/diagnostic.js';
import { report } from '../../../diagnostics/report.js';
import type { Shape } from '../../../model/caching/index.js';
import { groupBy } from '../../../model/groups.js';
import { mayFit } from '../may-fit.js';
import { byCache, canMeet, oncePerPlace, place, sharingKeys, type Usage } from '../usages.js';

/** Each usage is compared with at most this many types, which keeps the check linear. */
const MAX_MODELS = 16;

/** Usages that can name one entry, and expect different types of value in it. */
export function cacheValueMismatch(all: readonly Usage[]): Diagnostic[] {
  const texts = new Map<Shape, string>();
  const typeOf = ({ signature: { value } }: Usage) =>
    texts.get(value) ?? texts.set(value, JSON.stringify(value.nodes)).get(value)!;

  const diagnostics = byCache(all.filter(({ operation }) => operation.kind !== 'CacheEvict')).flatMap(
    ({ cache, usages }) => {
      // Where only application code reads a cache, its puts must agree among themselves.
      const isRead = usages.some(reads);
      return sharingKeys(usages.filter(({ key }) => !key?.vague)).flatMap((group) => {
        const peers = byAgreement([
          ...groupBy(isRead ? group.filter(reads) : group, (usage) => [typeOf(usage)]).values(),
        ]);
        const models = new Map<string, Usage>();
        return [...peers, ...(isRead ? group.filter((usage) => !reads(usage)) : [])].flatMap((usage) => {
          const others = [...models.values()].filter((other) => typeOf(other) !== typeOf(usage));
          const found = firstConflict(cache, usage, others);
          const id = `${Boolean(usage.operation.options.condition)} ${typeOf(usage)}`;
          const isModel = !found && reads(usage) === isRead && models.size < MAX_MODELS;
          if (isModel && !models.has(id)) models.set(id, usage);
          return found ?? [];
        });
      });
    },
  );
  return oncePerPlace(diagnostics.sort((a, b) => a.severity.localeCompare(b.severity)));
}

/** The type that most usages agree with comes first and counts as right, so one odd method gets one diagnostic. */
function byAgreement(types: Usage[][]): Usage[] {
  const commonest = types.sort((a, b) => b.length - a.length).slice(0, MAX_MODELS);
  const valueOf = (usages: readonly Usage[]) => usages[0]!.signature.value;
  const votes = (type: readonly Usage[]) =>
    commonest.reduce(
      (sum, other) => sum + (other === type || mayFit(valueOf(other), valueOf(type), true) ? other.length : 0),
      0,
    );
  const ranked = commonest.map((type) => ({ type, votes: votes(type) })).sort((a, b) => b.votes - a.votes);
  return [...ranked.map(({ type }) => type), ...types.slice(MAX_MODELS)].flat();
}

function reads({ operation }: Usage): boolean {
  return operation.kind === 'Cacheable';
}

function firstConflict(cache: string, usage: Usage, models: readonly Usage[]): Diagnostic | undefined {
  let warning: Diagnostic | undefined;
  for (const other of models.filter((model) => canMeet(usage, model))) {
    const serves = mayFit(usage.signature.value, other.signature.value);
    const isServed = mayFit(other.signature.value, usage.signature.value);
    if (reads(usage) !== reads(other) ? !serves : !serves && !isServed) return conflict(cache, usage, usage, other);
    if (!reads(usage) || (serves && isServed)) continue;
    // A type and its subtype: the program may know that the two never ask for one key.
    const [writer, reader] = serves ? [other, usage] : [usage, other];
    warning ??= { ...conflict(cache, usage, writer, reader), severity: 'warning' };
  }
  return warning;
}

function conflict(cache: string, blamed: Usage, writer: Usage, reader: Usage): Diagnostic {
  const other = blamed === writer ? reader : writer;
  const facts = {
    cache,
    method: writer.label,
    value: writer.signature.value.text,
    other: reader.label,
    otherValue: reader.signature.value.text,
    put: !reads(writer),
  };
  const notes = [{ text: `shared with ${other.label}`, span: other.span, detail: `by ${other.key!.shape.text}` }];
  // One annotation that covers both is the fault itself.
  const isOne = place(other.operation.span) === place(blamed.operation.span);
  return report('cache-value-mismatch', isOne ? blamed.operation.span : blamed.span, facts, { notes });
}
