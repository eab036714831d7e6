import type MagicString from 'magic-string';
import type { Declaration, Use } from '../../model/declarations.js';
import type { Range } from '../../model/types.js';
import type { Emission } from '../emission.js';
import type { FileScope } from '../file-scope.js';
import { quote } from '../text.js';

type MemberUse = Extract<Use, { kind: 'member' }>;

/** Rewrites the calls that a class makes on itself, where inheritance alone would not take them through the proxy. */
export function rewriteThisCalls(
  emission: Emission,
  text: MagicString,
  scope: FileScope,
  declaration: Declaration,
): void {
  const advised = emission.advised.get(declaration.id);
  const statics = staticsReachingBeans(declaration);
  if (!advised && statics.size === 0) return;
  // `return(this).m` has no space to keep the new name apart.
  const spaced = ({ start }: Range, name: string) =>
    `${/[\w$]/.test(text.original[start - 1] ?? '') ? ' ' : ''}${scope.runtime('self', name)}`;
  const surround = (range: Range, name: string, before: string, after: string) =>
    text.prependRight(range.start, `${spaced(range, name)}(${before}`).appendLeft(range.end, `${after})`);

  const rewrite = (use: MemberUse) => {
    const name = quote(use.name);
    if (use.receiver === 'super') {
      if (!declaration.methods.some((method) => method.name === use.name && !method.isStatic))
        surround(use.span, 'inherited', `this, ${name}, `, '');
    } else if (use.how !== 'call') {
      const receiver = text.original.slice(use.receiverRange.start, use.receiverRange.end);
      text.update(use.span.start, use.span.end, `${spaced(use.span, 'late')}(${receiver}, ${name})`);
    } else if (advised!.get(use.name)) {
      const receiver = text.original.slice(use.receiverRange.start, use.receiverRange.end);
      // Only `this` or a name can be written twice.
      const state = /^[\w$]+$/.test(receiver) ? `, ${receiver}?.[${scope.runtime('self', 'PROXY')}]` : '';
      surround(use.receiverRange, 'self', '', `, ${name}${state}`);
    }
  };

  const bodies = [{ uses: declaration.constructorUses, isStatic: false }, ...declaration.methods];
  for (const body of bodies) {
    for (const use of body.uses) {
      if (use.kind !== 'member' || (use.how !== 'call' && use.how !== 'bind' && use.how !== 'apply')) continue;
      if (use.receiver === 'class') {
        if (statics.has(use.name) && body !== bodies[0]) surround(use.receiverRange, 'statics', 'this, ', '');
      } else if (use.receiver !== 'prototype' && !body.isStatic && advised?.has(use.name) && !use.name.startsWith('#'))
        rewrite(use);
    }
  }
}

/** The static `@Bean` methods of a class, and the static methods that call them. */
function staticsReachingBeans({ methods }: Declaration): Set<string> {
  const statics = methods.filter((method) => method.isStatic && !method.name.startsWith('#'));
  const reaching = new Set(statics.filter((method) => method.factory).map(({ name }) => name));
  const callers = statics.filter(({ factory, uses }) => !factory && uses.length > 0);
  for (const name of reaching) {
    for (const caller of callers)
      if (caller.uses.some((use) => use.kind === 'member' && use.name === name)) reaching.add(caller.name);
  }
  return reaching;
}
