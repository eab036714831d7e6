import { posix } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { isShortLived, type Declaration, type Marks } from '../../model/declarations.js';
import { chainOf, instanceType, memberKey, type Ancestor, type Hierarchy } from '../../model/hierarchy.js';
import type { ContextCall, Model } from '../../model/program.js';
import { argumentsIf, nameOfId, substitute, typeKey } from '../../model/type-refs.js';
import type { DeclarationId, Span, TypeRef } from '../../model/types.js';
import { providedBy } from '../matching/index.js';
import type { Reach } from '../plan.js';
import { demandsOf, type Demand } from '../typing/demands.js';
import { settled } from '../typing/thenables.js';
import type { Draft } from './draft.js';

export interface Collected {
  readonly drafts: readonly Draft[];
  readonly reached: ReadonlyMap<DeclarationId, Reach>;
  readonly caching?: Span;
  /** Whether beans may be missing for a reason that has been reported. */
  readonly incomplete: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

/** Follows imports and scans from the root. A class comes before what it brings in, and its `@Bean` methods after. */
export function collect(model: Model, hierarchy: Hierarchy, call: ContextCall, profile: string | undefined): Collected {
  const drafts: Draft[] = [];
  const reached = new Map<DeclarationId, Reach>();
  const diagnostics: Diagnostic[] = [];
  let caching: Span | undefined;
  let incomplete = false;
  const excludedBy = ({ profiles }: Marks) => (profiles && !admits(profiles, profile) ? profiles : undefined);

  function add(draft: Draft): Draft {
    const product = draft.kind === 'given' ? undefined : productOf(hierarchy, draft.type);
    if (!product) return drafts[drafts.push(draft) - 1]!;
    // The marks describe the product; the factory only follows its timing.
    const { lazy, dependsOn, infrastructure, scope } = draft.marks;
    const short = isShortLived(scope);
    const factory = {
      ...draft,
      name: `&${draft.name}`,
      marks: { lazy, dependsOn, infrastructure, ...(short && { scope }) },
    };
    drafts.push(factory, { ...draft, kind: 'product', type: product, parent: factory, method: undefined });
    return factory;
  }

  // What an inactive class brings in is followed last, so that an active path to the same class wins.
  type Task = (() => void) | { reach: Reach; inactive?: readonly string[] };
  const [pending, postponed]: [Task[], Task[]] = [[{ reach: { mention: call.root } }], []];
  for (let task; (task = pending.pop() ?? postponed.pop());) {
    if (typeof task === 'function') {
      task();
      continue;
    }
    const { id, span } = task.reach.mention;
    if (reached.has(id)) continue;
    reached.set(id, task.reach);
    const declaration = model.declarations.get(id);
    if (!declaration || declaration.origin === 'foreign' || declaration.kind !== 'class') {
      if (!task.inactive) diagnostics.push(unusable(id, declaration, span));
      incomplete ||= !task.inactive;
      continue;
    }
    const type = instanceType(declaration);
    const lineage = hierarchy.lineage(type);
    const chain = chainOf(lineage);
    const inactive = task.inactive ?? excludedBy(declaration.marks);
    const own = add({ ...classDraft(declaration, chain), inactive });
    if (!inactive) {
      caching ??= chain.find((each) => each.enablesCaching)?.enablesCaching;
      incomplete ||= chain.some((each) => each.incomplete);
    }
    pending.push(() => {
      for (const draft of methodDrafts(own, lineage)) add({ ...draft, inactive: inactive ?? excludedBy(draft.marks) });
    });
    const brought = chain.flatMap((owner) =>
      (owner.contributes ?? owner.imports).map((mention, index) => ({
        reach: { mention, from: { via: declaration, owner, index } },
        inactive,
      })),
    );
    for (const each of brought.reverse()) (inactive ? postponed : pending).push(each);
  }
  const root = model.declarations.get(call.root.id);
  for (const handed of call.handed ?? []) {
    const { option, name, span, type, satisfies } = handed;
    if (root && option !== 'replace')
      add({ kind: 'handed', handed, name, span, type, satisfies, marks: {}, declaration: root });
  }
  let demands: readonly Demand[] | undefined;
  const asked = () => (demands ??= demandsOf(model, hierarchy, drafts));
  return { drafts: drafts.map((draft) => settled(hierarchy, draft, asked)), reached, caching, incomplete, diagnostics };
}

/** The bean of a class, or the recipe for its `@Configurable` instances. */
export function classDraft(declaration: Declaration, chain: readonly Declaration[]): Draft {
  const role = chain.find((each) => each.role)?.role;
  return {
    name: declaration.marks.name ?? defaultName(declaration),
    span: declaration.span,
    type: instanceType(declaration),
    marks: declaration.marks,
    declaration,
    kind: role === 'configurable' ? 'given' : 'class',
  };
}

function defaultName({ name, span }: Declaration): string {
  const words =
    name === 'default'
      ? posix
          .basename(span.file)
          .replace(/\.\w+$/, '')
          .replace(/[-_.]+(.)/gu, (_, letter) => letter.toUpperCase())
      : name;
  return words.replace(/^./u, (letter) => letter.toLowerCase());
}

/** An override of a `@Bean` method is that bean's factory, with or without an annotation of its own. */
function methodDrafts(parent: Draft, lineage: readonly Ancestor[]): Draft[] {
  const drafts = new Map<string, Draft>();
  for (const { declaration, bindings, inherited } of lineage.toReversed()) {
    for (const method of inherited ? declaration.methods : []) {
      const key = `${method.isStatic} ${memberKey(declaration, method.name)}`;
      const earlier = drafts.get(key);
      const { factory } = method;
      if (factory) {
        const marks = parent.marks.lazy ? { lazy: true, ...factory.marks } : factory.marks;
        const name = marks.name ?? method.name.replace(/^#/, '');
        const type = substitute(factory.type, bindings);
        const satisfies = factory.satisfies?.map((each) => substitute(each, bindings));
        // A double must serve wherever the original did, and a processor is not found by any site.
        const counts = satisfies && (marks.replaces || satisfies.some((each) => typeKey(each).startsWith('prewire#')));
        drafts.set(key, {
          name,
          span: method.span,
          type: counts ? { kind: 'intersection', members: [type, ...satisfies] } : type,
          satisfies,
          settled: factory.settled && substitute(factory.settled, bindings),
          marks,
          declaration,
          kind: 'method',
          method,
          parent,
        });
      } else if (earlier) {
        const returned = method.returned ?? { classes: [], unknown: [earlier.type], literal: false, members: [] };
        drafts.set(key, {
          ...earlier,
          method: { ...earlier.method!, returned, timing: method.timing, uses: method.uses },
        });
      }
    }
  }
  return [...drafts.values()];
}

function productOf(hierarchy: Hierarchy, type: TypeRef): TypeRef | undefined {
  for (const each of providedBy(hierarchy, type)) {
    const product = argumentsIf(each, 'prewire#FactoryBean')?.[0];
    if (product) return product;
  }
  return undefined;
}

/** One of the plain names must be the profile, and none of the negated ones. */
export function admits(names: readonly string[], profile: string | undefined): boolean {
  const wanted = names.filter((name) => !name.startsWith('!'));
  return (
    (wanted.length === 0 || wanted.includes(profile!)) && (profile === undefined || !names.includes(`!${profile}`))
  );
}

function unusable(id: DeclarationId, declaration: Declaration | undefined, span: Span): Diagnostic {
  const name = nameOfId(id);
  if (!declaration || declaration.origin === 'foreign') return report('not-a-library', span, { name });
  return report('invalid-bean', span, {
    bean: name,
    problem: 'is abstract, so it has no instances',
    help: 'name a concrete subclass',
  });
}
