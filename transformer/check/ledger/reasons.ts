import type { Declaration } from '../../model/declarations.js';
import type { Hierarchy } from '../../model/hierarchy.js';
import type { Model } from '../../model/program.js';
import { isNestClass } from '../../plan/nest/hosted.js';
import type { Entry } from './entries.js';
import type { Usage } from './usage.js';

/** Why no annotation has an effect. */
export const NO_CONTEXT = {
  why: 'this program never calls createContext',
  help: [
    'start a context with createContext, and take the object from it: one made with `new` or by another container is no bean',
    'or, if other programs import this project, set "declaration" and give its package.json "exports", or set "prewire": { "library": true } in tsconfig.json',
  ],
};

/** Why those of a class that is meant for Nest have none. */
export function outsideNest(
  model: Model,
  hierarchy: Hierarchy,
  declaration: Declaration,
): { why: string; help: string } | undefined {
  const { name, role, kind } = declaration;
  if (role || kind !== 'class' || !isNestClass(model, hierarchy, declaration)) return undefined;
  if (!model.contexts.some(({ inNest }) => inNest))
    return {
      why: `Nest makes ${name}, and no module imports Prewire's`,
      help: "add PrewireModule.forRoot(Beans) from 'prewire/nest' to the imports of the root module, as docs/nest-guide.md shows",
    };
  return {
    why: `no application that imports PrewireModule is seen to have Nest make ${name}`,
    help: `list ${name} itself among the providers or controllers of a module: Nest does not make what useFactory or useValue gives`,
  };
}

/** Why one annotation has none, in a program with a context. */
export function explain(usage: Usage, declaration: Declaration, { needs, what }: Entry): { why: string; help: string } {
  const { name, kind, role } = declaration;
  const include =
    kind !== 'class'
      ? `let a bean ${kind === 'interface' ? 'implement' : 'extend'} ${name}`
      : role
        ? `add its folder to @ComponentScan, or add @Import(${name})`
        : `mark ${name} @Component() and scan or import it, or return it from a @Bean method`;
  if (needs === 'bean' && (!role || usage.running.has(declaration))) {
    const move = "move the annotation to the bean's own class or @Bean method";
    return { why: `${name} is not itself a bean`, help: role ? move : `mark ${name} @Component(), or ${move}` };
  }
  if (!usage.related.has(declaration)) return { why: `no bean is a ${name}`, help: include };
  if (kind !== 'interface' && !usage.running.has(declaration))
    return {
      why: `beans only implement ${name}, and decorators pass on by \`extends\` alone`,
      help: `extend ${name}, or put the annotation on the bean's own class`,
    };
  if (needs === 'configuring')
    return {
      why: `${name} comes from a factory, and only a scanned or imported class declares beans`,
      help: `add @Import(${name}) in place of that factory`,
    };
  const other = what === '@CacheConfig' && usage.configuredBy(declaration);
  if (other)
    return {
      why: `the cached methods take their defaults from that of ${other.name}, and two are never merged`,
      help: `remove the @CacheConfig of ${other.name} and write all defaults here, or the other way round`,
    };
  return what === '@CacheConfig'
    ? {
        why: `${name} has no cached method`,
        help: 'put @Cacheable, @CachePut or @CacheEvict on a method, or remove it',
      }
    : { why: `it covers no method of ${name}`, help: 'put it on the methods that need it, or remove it' };
}
