import type { Declaration } from '../../../model/declarations.js';
import { apart, ofKind, type ClassValue, type Frame, type Instance, type Tracer, type Values } from './values.js';

/** A method, a getter or a static field, from the nearest class of `chain` that has it. A `#name` is `caller`'s. */
export function methodOf(
  tracer: Tracer,
  self: Instance | ClassValue,
  chain: readonly Declaration[],
  name: string,
  caller?: Declaration,
): Values {
  const isStatic = self.kind === 'class';
  for (const owner of name.startsWith('#') && caller ? [caller] : chain) {
    const flow = tracer.code.classOf(owner);
    const member = flow?.members.find((each) => each.name === name && Boolean(each.isStatic) === isStatic);
    if (!flow || !member) continue;
    const label = `${(isStatic ? self.declaration : (self.chain[0] ?? owner)).name}.${name}`;
    const home = { file: flow.file, label, owner };
    if (member.value.kind === 'function') return [{ kind: 'closure', term: member.value, home, self: [self] }];
    const key = `${owner.id} ${name}`;
    if (!tracer.globals.has(key)) {
      tracer.globals.set(key, []).set(key, tracer.evaluate(apart(tracer, home, owner.span, [self]), member.value));
    }
    return tracer.globals.get(key)!;
  }
  return [];
}

/** The classes above the one whose code is being followed. */
export function basesOf({ tracer, run, self }: Frame) {
  const { owner } = run.home;
  // A mixin's own class does not know its base; the object's class does.
  const chain = ofKind(self, 'instance')[0]?.chain;
  const known = owner && (chain?.includes(owner) ? chain : tracer.code.chainOf(owner));
  return known ? known.slice(known.indexOf(owner) + 1) : [];
}

export function superMember(frame: Frame, name: string): Values {
  return ofKind(frame.self, 'instance').flatMap((self) => {
    const advised = self.variant?.advised.find(({ method }) => method.name === name);
    const label = `${self.chain[0]?.name}.${name}`;
    if (advised && label !== frame.run.home.label)
      frame.run.facts.push({ kind: 'advised', advised, label, span: frame.span });
    return methodOf(frame.tracer, self, basesOf(frame), name);
  });
}
