import type { Diagnostic } from '../../../diagnostics/diagnostic.js';
import { nearest } from '../../../diagnostics/nearest.js';
import { report } from '../../../diagnostics/report.js';
import type { CacheAnnotation, OptionValue, Shape, ShapeNode } from '../../../model/caching/index.js';
import { canonicalNodes, membersOf } from '../../../model/caching/shape-nodes.js';
import { groupBy } from '../../../model/groups.js';
import type { Model } from '../../../model/program.js';
import type { Bean } from '../../../plan/plan.js';
import { annotationsElsewhere } from '../annotations.js';
import { mayFit } from '../may-fit.js';
import { createCacheFinder, isInMemory, oncePerPlace, type Usage } from '../usages.js';

/** An annotation that stores entries. One that this plan leaves out has no manager, and counts for all. */
type Filler = Pick<CacheAnnotation, 'kind' | 'names' | 'options'> & { readonly manager?: Bean };

/**
 * An eviction from a cache that nothing fills, or by a tag that nothing gives; and a put into a misspelt cache. Only
 * memory is judged, since any other store may be filled by another program.
 */
export function unfilledCache(model: Model, all: readonly Usage[]): Diagnostic[] {
  const writers = all.filter(
    ({ operation, manager, variant, advised }) =>
      operation.kind !== 'Cacheable' && variant.expected && advised.owner.origin !== 'library' && isInMemory(manager),
  );
  // Code that opens a cache may put anything into it.
  const opened = new Set(writers.length > 0 ? model.flows?.flatMap(({ openedCaches }) => openedCaches) : [null]);
  if (opened.has(null)) return [];
  const fillers: Filler[] = [
    ...all.map(({ operation, manager }) => ({ ...operation, manager })),
    ...annotationsElsewhere(model, all).map(({ annotation }) => annotation),
  ].filter(({ kind }) => kind !== 'CacheEvict');
  const byName = groupBy(fillers, ({ names }) => names);
  const find = createCacheFinder();

  return oncePerPlace(
    writers.flatMap(({ operation, manager, label, span }) => {
      const { kind, names, options } = operation;
      const isOfManager = (filler: Filler) => (filler.manager ?? manager) === manager;
      const counts = (filler: Filler) => isOfManager(filler) && (kind === 'CacheEvict' || filler.kind === 'Cacheable');
      const isFilled = (name: string) => opened.has(name) || byName.get(name)?.some(counts);
      const cache = names.find((name) => name.trim() && !isFilled(name));
      if (cache !== undefined) {
        // That is an error already.
        if (manager!.managers?.some((facts) => !find(facts, cache))) return [];
        const [meant] = nearest(
          cache,
          [...byName.keys()].filter((name) => isFilled(name) && !names.includes(name)),
        );
        const other = byName.get(cache)?.find((filler) => !isOfManager(filler))?.manager?.name;
        const facts = { method: label, evicts: kind === 'CacheEvict', cache, nearest: meant, manager: other };
        return facts.evicts || other || (meant && isSlip(cache, meant)) ? report('unfilled-cache', span, facts) : [];
      }

      if (
        kind !== 'CacheEvict' ||
        !options.tags ||
        (names.length > 0 ? names.some((name) => opened.has(name)) : opened.size > 0)
      )
        return [];
      const inReach = (names.length > 0 ? names.flatMap((name) => byName.get(name)!) : fillers).filter(isOfManager);
      const given = [...new Set(inReach.flatMap((filler) => filler.options.tags ?? []))].flatMap(tagsOf);
      const tag = tagsOf(options.tags).find((each) => !given.some((other) => mayFit(each, other)));
      if (!tag) return [];
      const texts = given.map(({ text }) => text);
      return report('unused-tag', span, {
        method: label,
        tag: tag.text,
        caches: names,
        nearest: nearest(tag.text, texts)[0],
      });
    }),
  );
}

/** A put into a cache that nothing reads does no harm, unless it was meant for another. */
function isSlip(name: string, meant: string): boolean {
  return Math.abs(name.length - meant.length) <= 1 && name.length > 3;
}

/** A shape for each tag that an option can give. */
function tagsOf(option: OptionValue): Shape[] {
  if (option.kind === 'static')
    return [option.value].flat().map((tag) => shapeOf([{ kind: 'string', literal: String(tag) }]));
  const { nodes } = option.returns ?? { nodes: [{ kind: 'unknown' }] };
  const tags = new Set(membersOf(nodes, 0));
  for (const index of tags) {
    const node = nodes[index]!;
    const parts = node.kind === 'array' ? [node.element] : 'members' in node ? node.members : [];
    for (const part of parts) tags.add(part);
  }
  const leaves = [...tags].filter((index) => /^(?:string|unknown)$/.test(nodes[index]!.kind));
  return leaves.map((index) => shapeOf(canonicalNodes(nodes, index)));
}

function shapeOf(nodes: readonly ShapeNode[]): Shape {
  const { literal, template } = nodes[0] as Extract<ShapeNode, { literal?: unknown }>;
  const text = template ? `\`${template.join('${...}')}\`` : literal === undefined ? 'any tag' : `'${literal}'`;
  return { text, nodes };
}
