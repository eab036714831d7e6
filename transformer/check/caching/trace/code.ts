import type { Declaration, Method, Use } from '../../../model/declarations.js';
import { spotOf, type ClassFlow, type Flows, type FunctionTerm, type Term } from '../../../model/flows.js';
import { chainOf, instanceType, type Hierarchy } from '../../../model/hierarchy.js';
import type { Model } from '../../../model/program.js';
import type { DeclarationId } from '../../../model/types.js';

/** The flows of a whole program, libraries included, by what they belong to. */
export interface Code {
  readonly declarations: Model['declarations'];
  /** Nothing for a class that is known from a declaration file alone. */
  classOf(declaration: Declaration): (ClassFlow & { readonly file: string }) | undefined;
  chainOf(declaration: Declaration): readonly Declaration[];
  readonly globals: ReadonlyMap<DeclarationId, { readonly file: string; readonly value: Term }>;
  readonly changedGlobals: ReadonlySet<DeclarationId>;
  readonly changedProperties: ReadonlySet<string>;
}

export function indexCode({ declarations, flows = [] }: Model, hierarchy: Hierarchy): Code {
  const inFile = <T extends { id: DeclarationId }>(parts: (of: Flows) => readonly T[]) =>
    new Map(flows.flatMap((each) => parts(each).map((part) => [part.id, { ...part, file: each.file }] as const)));
  const classes = inFile((each) => each.classes);
  return {
    declarations,
    classOf(declaration) {
      const { id, origin, span } = declaration;
      if (!classes.has(id) && origin !== 'foreign') classes.set(id, { ...fromUses(declaration), file: span.file });
      return classes.get(id);
    },
    chainOf: (declaration) => chainOf(hierarchy.lineage(instanceType(declaration))),
    globals: inFile((each) => each.globals),
    changedGlobals: new Set(flows.flatMap((each) => each.changedGlobals.map(({ id }) => id))),
    changedProperties: new Set(flows.flatMap((each) => each.changedProperties)),
  };
}

const THIS: Term = { kind: 'this' };

/**
 * A flow for a class of a library that was built before there were flows. Its uses show the calls through `this`, the
 * `get()`s and the look-ups, but not what it asks of the beans that it holds.
 */
function fromUses({ id, methods, constructorSites: sites, constructorUses, span }: Declaration): ClassFlow {
  const local = (slot: number): Term => ({ kind: 'local', slot });
  const callSuper = (args: Term[]): Term => ({ kind: 'call', callee: { kind: 'super' }, args, at: spotOf(span) });
  const passed = constructorUses.flatMap((use) => (use.kind === 'passed' && !use.id ? [use] : []));
  const args = Array.from({ length: Math.max(-1, ...passed.map(({ position }) => position)) + 1 }, (_, position) =>
    local(passed.find((use) => use.position === position)?.index ?? -1),
  );
  const stores = (sites ?? []).flatMap(({ field }, slot): Term[] =>
    field ? [{ kind: 'write', of: THIS, name: field, value: local(slot) }] : [],
  );
  const construct: FunctionTerm = sites
    ? { kind: 'function', parameters: [...sites.keys()], body: [callSuper(args), ...stores] }
    : { kind: 'function', parameters: [0], rest: true, body: [callSuper([{ kind: 'spread', of: local(0) }])] };
  const bodies = methods.filter(({ isAbstract, form }) => !isAbstract && form !== 'field');
  const changes = bodies.flatMap(({ name: by, uses }) =>
    uses.flatMap((use) => (use.kind === 'member' && use.how === 'write' ? { name: use.name, by, assigns: true } : [])),
  );
  return { id, construct, members: bodies.map(memberOf), fields: [], changes, decorators: [] };
}

function memberOf({ name, isStatic, form, uses }: Method): ClassFlow['members'][number] {
  const body: Term[] = [{ kind: 'data', parts: uses.flatMap(termOf) }];
  const value: Term = { kind: 'function', parameters: [], ...(form === 'accessor' && { getter: true }), body };
  return { name, ...(isStatic && { isStatic }), value };
}

function termOf(use: Use): Term[] {
  const at = spotOf(use.span);
  if (use.kind === 'lookup') return [{ kind: 'lookup', keys: [use.key], at }];
  if (use.kind !== 'member' || use.how === 'write' || (use.receiver !== 'this' && use.receiver !== 'super')) return [];
  const member: Term = { kind: 'member', of: { kind: use.receiver }, name: use.name, at };
  if (use.how === 'read' || use.how === 'take') return [member];
  const callee: Term = use.how === 'get' ? { kind: 'member', of: member, name: 'get', at } : member;
  return [{ kind: 'call', callee, args: [], at }];
}
