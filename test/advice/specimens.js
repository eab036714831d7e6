// A specimen is one annotated method, in a class of some shape, beside other libraries' decorators.
import fc from 'fast-check';

const oneOf = (...choices) => fc.constantFrom(...choices.flatMap((choice) => choice.split(' ')));

const decorators = fc.array(oneOf('Wrap Defer Mark Metadata Route WrapAndRoute Bind kit.Mark'), { maxLength: 2 });

const drawn = fc.record({
  member: oneOf('public public private protected hash computed quoted overloaded arrow wrapped'),
  parameters: oneOf('plain optional defaults rest arguments destructured'),
  timing: oneOf('sync sync async thenable'),
  placement: oneOf('method method method class subclass tag pointcut'),
  inheritance: oneOf('none none inherited override override-super mixin opaque-mixin copied'),
  above: decorators,
  below: decorators,
  classDecorator: oneOf('none none none Observe Extend Intercept Replace ReplaceBare WrapAll'),
  construction: oneOf('none none none bind rewrap keep bind-all hand-out proxy set-prototype freeze'),
  making: oneOf('component component component factory mounted opaque async product configurable listed'),
  scope: oneOf('singleton singleton lazy prototype request'),
  isCached: fc.boolean(),
});

/** Replaces the choices that TypeScript, or a documented build error, rules out. */
function valid(choice, legacy) {
  const s = { ...choice };
  const among = (field, list) => list.split(' ').includes(s[field]);
  if (s.member === 'hash' && legacy) s.member = 'private';
  if (among('member', 'hash private protected')) s.placement = 'method';
  if (among('member', 'hash private') && s.inheritance.startsWith('override')) s.inheritance = 'inherited';
  if (among('member', 'hash private protected') && among('inheritance', 'copied opaque-mixin')) s.inheritance = 'none';
  if (among('member', 'arrow wrapped')) {
    if (!among('placement', 'class subclass')) s.placement = 'class';
    if (!among('inheritance', 'none inherited mixin')) s.inheritance = 'none';
    if (s.parameters === 'arguments') s.parameters = 'rest';
    // A field's function cannot be cached under a key that is not known, and takes no method decorators.
    Object.assign(s, { above: [], below: [], isCached: s.isCached && s.member === 'arrow' });
  }
  if (among('inheritance', 'copied opaque-mixin')) Object.assign(s, { placement: 'method', classDecorator: 'none' });
  if (s.inheritance === 'copied') s.construction = 'none';
  if (s.member === 'overloaded') s.parameters = 'optional';
  if (s.placement === 'subclass' && s.inheritance === 'none') s.placement = 'class';
  if (s.placement === 'tag' && !among('member', 'public quoted')) s.placement = 'method';
  // A pointcut speaks of beans alone.
  if (s.placement === 'pointcut' && s.making === 'listed') s.placement = 'method';
  if (s.placement !== 'method') s.isCached = false;
  if (s.member === 'hash') {
    if (among('construction', 'rewrap bind proxy')) s.construction = 'keep';
    for (const side of ['above', 'below']) s[side] = s[side].filter((name) => name !== 'Bind');
  }
  // These change the object after its constructor has run.
  if (s.construction === 'freeze') {
    if (
      s.making !== 'component' ||
      among('member', 'arrow wrapped') ||
      among('classDecorator', 'Extend Intercept Replace ReplaceBare')
    )
      s.construction = 'none';
    for (const side of ['above', 'below']) s[side] = s[side].filter((name) => name !== 'Bind');
  }
  // A decorator that makes a method an accessor must come last, and leaves nothing for others to read.
  const binds = [...s.above, ...s.below].includes('Bind');
  if (binds)
    Object.assign(s, {
      above: s.above.includes('Bind') ? ['Bind'] : [],
      below: s.above.includes('Bind') ? s.below.filter((name) => name !== 'Bind') : ['Bind'],
    });
  if (binds && s.inheritance.startsWith('override')) s.inheritance = 'inherited';
  if (among('making', 'configurable product listed')) s.scope = 'singleton';
  return s;
}

/** Programs, each with a decorator mode and several specimens. */
export function programs(size) {
  return fc
    .record({ legacy: fc.boolean(), specimens: fc.array(drawn, { minLength: 1, maxLength: size, size: 'max' }) })
    .map(({ legacy, specimens }) => ({ legacy, specimens: specimens.map((each) => valid(each, legacy)) }));
}

/** Whether the manual says that the build reports this shape, in place of making it work. */
export function mayBeReported({ inheritance, making, construction, member, above, isCached }) {
  const getsProxyLate = making !== 'component' || member === 'arrow' || member === 'wrapped';
  return (
    inheritance === 'copied' ||
    inheritance === 'opaque-mixin' ||
    making === 'listed' ||
    (construction === 'keep' && getsProxyLate) ||
    (inheritance === 'override-super' && isCached && above.length > 0)
  );
}
