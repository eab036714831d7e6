import type { Declaration, Marks, Method, Site, Use } from '../model/declarations.js';
import type { Model } from '../model/program.js';
import { named } from '../model/type-refs.js';
import type { DeclarationId } from '../model/types.js';
import { placeKey, type BeanHost, type Change } from './changes.js';

type Declarations = Map<DeclarationId, Declaration>;

/** The model that would be read after these changes. Every span stays as it is, so that findings can be compared. */
export function withChanges(model: Model, changes: readonly Change[]): Model {
  const declarations = new Map(model.declarations);
  for (const change of changes) apply(declarations, change);
  return { ...model, declarations };
}

function apply(all: Declarations, change: Change): void {
  switch (change.kind) {
    case 'lazy':
      return change.sites.forEach((held) => makeLazy(all, held));
    case 'static': {
      const { owner, method, relatives } = change;
      updateMethod(all, change, (each) => ({ ...each, isStatic: true }));
      return updateUses(all, [owner.id, ...relatives], (use) =>
        isOwn(use, method.name) ? { ...use, receiver: 'class' } : use,
      );
    }
    case 'order':
      return updateMarks(all, change, ({ order: _order, priority: _priority, ...others }) => {
        const { mark, owner } = change;
        if (!mark) return others;
        const rank = { value: mark.value, span: owner.span };
        return mark.name === 'Order' ? { ...others, order: rank } : { ...others, priority: rank };
      });
    case 'defer': {
      const inFile = [...all.values()].filter(({ span }) => span.file === change.span.file).map(({ id }) => id);
      return updateUses(all, inFile, (use) => (use.span === change.span ? { ...use, deferred: true } : use));
    }
    case 'detach':
      return updateMarks(all, change, (marks) => ({
        ...marks,
        dependsOn: marks.dependsOn?.filter(({ span }) => span !== change.span),
      }));
  }
}

function makeLazy(all: Declarations, held: Extract<Change, { kind: 'lazy' }>['sites'][number]): void {
  const { owner, site, usedAt, relatives } = held;
  const isIt = (each: Site) => each.span === site.span;
  const retyped = (sites: readonly Site[]) =>
    sites.map((each) => (isIt(each) ? { ...each, type: named('prewire#Lazy', each.type) } : each));
  const withGet = (uses: readonly Use[], sites: readonly Site[] = []): readonly Use[] =>
    usedAt ? [...uses, { kind: 'parameter', index: sites.findIndex(isIt), span: usedAt, deferred: false }] : uses;

  if (held.method) {
    return updateMethod(all, held, ({ factory, uses, ...method }) => ({
      ...method,
      factory: { ...factory!, sites: retyped(factory!.sites) },
      uses: withGet(uses, factory!.sites),
    }));
  }
  const { fields, constructorSites, constructorUses, ...declaration } = all.get(owner.id)!;
  all.set(owner.id, {
    ...declaration,
    fields: retyped(fields),
    constructorSites: constructorSites && retyped(constructorSites),
    constructorUses: withGet(constructorUses, constructorSites),
  });
  const { field } = site;
  if (field === undefined) return;
  updateUses(all, [owner.id, ...(field.startsWith('#') ? [] : relatives)], (use) =>
    isOwn(use, field) && use.how !== 'write' ? { ...use, how: 'get' } : use,
  );
}

function isOwn(use: Use, name: string): use is Extract<Use, { kind: 'member' }> {
  return use.kind === 'member' && use.receiver === 'this' && use.name === name;
}

function updateMethod(all: Declarations, { owner, method }: BeanHost, update: (method: Method) => Method): void {
  const declaration = all.get(owner.id)!;
  const methods = declaration.methods.map((each) =>
    placeKey(each.span) === placeKey(method!.span) ? update(each) : each,
  );
  all.set(owner.id, { ...declaration, methods });
}

function updateMarks(all: Declarations, host: BeanHost, update: (marks: Marks) => Marks): void {
  if (host.method) {
    updateMethod(all, host, (each) => ({ ...each, factory: { ...each.factory!, marks: update(each.factory!.marks) } }));
  } else {
    const declaration = all.get(host.owner.id)!;
    all.set(declaration.id, { ...declaration, marks: update(declaration.marks) });
  }
}

function updateUses(all: Declarations, ids: readonly DeclarationId[], update: (use: Use) => Use): void {
  for (const id of ids) {
    const declaration = all.get(id)!;
    all.set(id, {
      ...declaration,
      constructorUses: declaration.constructorUses.map(update),
      methods: declaration.methods.map((method) => ({ ...method, uses: method.uses.map(update) })),
    });
  }
}
