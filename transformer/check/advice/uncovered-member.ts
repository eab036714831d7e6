import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Declaration, Method, Unwrappable } from '../../model/declarations.js';
import type { Model } from '../../model/program.js';
import { nameOfId } from '../../model/type-refs.js';
import type { Span } from '../../model/types.js';
import type { Plan, Variant } from '../../plan/plan.js';
import { expectedVariants } from './annotated.js';

/** Members that are left out for one reason. Without a `span`, they are reported at the annotation. */
interface Gap {
  readonly members: string;
  readonly span?: Span;
  readonly why: string;
  readonly help: string;
}

const AS_METHOD = 'declare it as a method, or make it private';

const UNWRAPPABLE: Readonly<Record<Unwrappable['form'], Pick<Gap, 'why' | 'help'>>> = {
  computed: {
    why: 'its name is not a constant string',
    help: 'give it a plain name, or make it private; if it only calls advised methods, silence this',
  },
  unset: { why: 'its function is assigned, not declared', help: AS_METHOD },
  accessor: { why: 'a getter gives its function', help: AS_METHOD },
};

/** An advice on a class covers every public member that can be called, or names those that it leaves out. */
export function uncoveredMember(_model: Model, plan: Plan): Diagnostic[] {
  return expectedVariants(plan).flatMap(({ variant }) =>
    variant.chain.flatMap((holder) =>
      holder.advice.flatMap(({ id, span }) => {
        const gaps = [...inOwnClasses(variant, id), ...inPackages(variant, id)];
        const facts = { annotation: nameOfId(id), bean: holder.name };
        // What a library's own classes leave out is not for its user to mend.
        const isOurs = (gap: Gap) => gap.span !== undefined || holder.origin === 'source';
        return gaps.filter(isOurs).map((gap) => report('uncovered-member', gap.span ?? span, { ...gap, ...facts }));
      }),
    ),
  );
}

/** The public instance members of a class that no nearer class declares anew. */
function visibleIn({ chain }: Variant, owner: Declaration): Method[] {
  const nearer = chain.slice(0, chain.indexOf(owner)).flatMap(({ methods }) => methods);
  return owner.methods.filter(
    ({ name, visibility, isStatic, isAbstract }) =>
      visibility === 'public' &&
      !isStatic &&
      !isAbstract &&
      !/^\[Symbol\.(asyncD|d)ispose\]$/.test(name) &&
      !nearer.some((each) => each.name === name && !each.isStatic),
  );
}

function covers({ advised }: Variant, id: string, name: string): boolean {
  return advised.some(({ method, advice }) => method.name === name && advice.some((each) => each.id === id));
}

function inOwnClasses(variant: Variant, id: string): Gap[] {
  const { chain } = variant;
  const stored = chain.flatMap(({ constructorSites = [] }) => constructorSites.map(({ field }) => field));
  const written = chain
    .flatMap(({ constructorUses, methods }) => [...constructorUses, ...methods.flatMap(({ uses }) => uses)])
    .flatMap((use) => (use.kind === 'member' && use.how === 'write' ? use.name : []));
  // A field that the class never assigns, or fills from its constructor's parameter, holds somebody else's function.
  const isOwn = ({ name, form }: Unwrappable) =>
    (form !== 'unset' || (written.includes(name) && !stored.includes(name))) && !covers(variant, id, name);

  return chain
    .filter(({ origin }) => origin === 'source')
    .flatMap((owner) => [
      ...(owner.unwrappable ?? [])
        .filter(isOwn)
        .map(({ name, span, form }) => ({ members: name, span, ...UNWRAPPABLE[form] })),
      ...visibleIn(variant, owner).flatMap((method): Gap[] => {
        const reason = reasonOf(method, covers(variant, id, method.name));
        return reason ? [{ members: method.name, span: method.span, ...reason }] : [];
      }),
    ]);
}

function reasonOf(
  { name, form, callable, lifecycle, factory }: Method,
  isCovered: boolean,
): Omit<Gap, 'members'> | undefined {
  if (lifecycle || factory) return undefined;
  if (form === 'generator' && isCovered) {
    return {
      why: 'the advice wraps the call, and has ended by the time that a generator runs its body',
      help: 'return an array or a promise; if a check at the call is all that is needed, silence this',
    };
  }
  if (isCovered) return undefined;
  if (callable === 'hybrid')
    return { why: 'its function has properties too, which a wrapper would hide', help: AS_METHOD };
  if (callable) return { why: 'its function is sync, and the advisor is async', help: 'declare it as an async method' };
  return name.startsWith('[Symbol.') && form !== 'accessor' && form !== 'field' ? UNWRAPPABLE.computed : undefined;
}

function inPackages(variant: Variant, id: string): Gap[] {
  const { chain } = variant;
  const foreign = chain.filter(({ origin }) => origin === 'foreign');
  const names = foreign
    .flatMap((owner) => [
      ...visibleIn(variant, owner).filter(({ form }) => form !== 'accessor'),
      ...(owner.unwrappable ?? []).filter(({ form }) => form !== 'computed'),
    ])
    .map(({ name }) => name)
    .filter((name, index, all) => all.indexOf(name) === index && !covers(variant, id, name));
  // The platform's own classes are not in the model.
  const platform = chain
    .flatMap(({ bases }) => bases)
    .flatMap((base) => (base.kind === 'named' && /^lib#(?!Object$|\w*Error$)/.test(base.id) ? nameOfId(base.id) : []));
  const base = names.length > 0 ? foreign[0]!.name : platform[0];
  if (!base) return [];
  const shown = names.length > 8 ? `${names.slice(0, 6).join(', ')} and ${names.length - 6} more` : names.join(', ');
  return [
    {
      members: shown || `the methods of ${base}`,
      why: `${base} was not built with Prewire`,
      help: `hold the ${base} in a private field instead of extending it; or move the advice to the methods that need it`,
    },
  ];
}
