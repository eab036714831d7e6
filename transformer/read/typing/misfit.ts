import type { Compiler, Property, Signature, Type, TypeView } from '../compiler.js';
import { hasModifier } from '../syntax.js';
import { alternativesOf } from './types.js';

/** How many levels of members are compared. */
const DEPTH = 4;

/** How many pairs of types are compared. Those of a framework lead to very many. */
const PAIRS = 2000;

const SAMPLES: Readonly<Record<string, unknown>> = {
  string: '',
  number: 0,
  boolean: false,
  bigint: 0n,
  symbol: Symbol.iterator,
};

interface Comparison {
  readonly compiler: Compiler;
  /** Whether `given` was inferred with nothing to guide it, so that its `string` may be any literal. */
  readonly isWidened: boolean;
  /** The members that lead to the types in hand. */
  readonly path: readonly string[];
  readonly budget: { pairs: number };
}

/**
 * Why a value of type `given` cannot serve as a `wanted`, by their public members. Where it gives a reason, the type
 * checker would refuse too; the reverse does not hold.
 */
export function misfitOf(compiler: Compiler, given: Type, wanted: Type, isWidened = false): string | undefined {
  return compare({ compiler, isWidened, path: [], budget: { pairs: PAIRS } }, given, wanted);
}

function compare(at: Comparison, given: Type, wanted: Type): string | undefined {
  const { compiler } = at;
  const [have, want] = [compiler.view(given), compiler.view(wanted)];
  if (given === wanted || isOpen(have) || isOpen(want) || at.path.length > DEPTH) return undefined;
  if (at.budget.pairs-- <= 0) return undefined;
  const differs = () => `${subjectOf(at)} is ${compiler.print(given)}, not ${compiler.print(wanted)}`;
  if (have.kind === 'union') return have.members.some((member) => compare(at, member, wanted)) ? differs() : undefined;
  if (want.kind === 'union') {
    const fits = want.members.some((member) => !compare(at, given, member));
    return fits || (isBoolean(have) && want.members.some((each) => isBoolean(compiler.view(each))))
      ? undefined
      : differs();
  }
  if (want.kind === 'intersection') {
    // A brand on a primitive cannot be told from the members that the primitive has anyway.
    const base = want.members.find((member) => primitiveOf(compiler, compiler.view(member)));
    return firstOf(base ? [base] : want.members, (member) => compare(at, given, member));
  }

  const [own, asked] = [primitiveOf(compiler, have), primitiveOf(compiler, want)];
  if (asked) {
    const isOther = have.kind === 'literal' ? want.kind === 'literal' && have.value !== want.value : !at.isWidened;
    return own !== asked || (want.kind === 'literal' && isOther) ? differs() : undefined;
  }
  if (own) {
    const hasAll = required(compiler, wanted).every(
      ({ name }) => name.startsWith('__@') || name in Object(SAMPLES[own]),
    );
    const fits = own in SAMPLES && want.kind !== 'intrinsic' && hasAll && !compiler.callSignatures(wanted)[0];
    return fits ? undefined : differs();
  }
  if (want.kind === 'array' || want.kind === 'tuple') {
    const elements = have.kind === 'array' ? [have.element] : have.kind === 'tuple' ? have.members : undefined;
    if (!elements) return compiler.propertyType(given, 'length') ? undefined : differs();
    const fits = want.kind !== 'array' || !elements.some((each) => compare(below(at, '[]'), each, want.element));
    return fits ? undefined : differs();
  }
  if (have.kind === 'instance' && want.kind === 'instance' && have.declared === want.declared) {
    const isApart = have.args.some((each, index) => areApart(below(at, '<>'), each, want.args[index] ?? each));
    if (!isApart) return undefined;
    // An argument of the user's own type may be one that no member uses.
    if (want.declared.isBuiltIn) return differs();
  }
  const signatures = compiler.callSignatures(wanted);
  if (signatures.length > 0) {
    if (have.kind === 'instance' && have.declared.isBuiltIn && have.declared.name.endsWith('Function'))
      return undefined;
    const ours = compiler.callSignatures(given);
    const isSingle = ours.length === 1 && signatures.length === 1;
    return ours.length === 0 || (isSingle && clash(at, ours[0]!, signatures[0]!)) ? differs() : undefined;
  }
  return compareMembers(at, given, wanted);
}

function compareMembers(at: Comparison, given: Type, wanted: Type): string | undefined {
  const { compiler } = at;
  const own = new Map(compiler.properties(given).map((property) => [property.name, property]));
  const inherited = compiler.callSignatures(given).length > 0 ? Function.prototype : Object.prototype;
  const lacking = required(compiler, wanted).flatMap(({ name }) => (own.has(name) || name in inherited ? [] : name));
  if (lacking.length > 0) {
    const more = lacking.length > 4 ? ` and ${lacking.length - 4} more` : '';
    return `${subjectOf(at)} lacks ${lacking.slice(0, 4).join(', ').replaceAll('__@', 'Symbol.')}${more}`;
  }
  return firstOf(compiler.properties(wanted), (property) => {
    const found = own.get(property.name);
    return found && isPublic(compiler, property)
      ? compare(below(at, property.name), found.type(), property.type())
      : undefined;
  });
}

function clash(at: Comparison, given: Signature, wanted: Signature): boolean {
  const { compiler } = at;
  const inner = below(at, '()');
  const result = compiler.view(wanted.returns);
  const isIgnored = result.kind === 'intrinsic' && result.name === 'void';
  // A rest parameter looks like any other list.
  const mayBeRest = (type: Type, index: number, all: readonly Type[]) =>
    index === all.length - 1 &&
    alternativesOf(compiler, type).some((each) => /array|tuple/.test(compiler.view(each).kind));
  const [ours, theirs] = [given, wanted].map(({ parameters }) =>
    parameters.filter((type, index) => !mayBeRest(type, index, parameters)),
  );
  return (
    (!isIgnored && compare(inner, given.returns, wanted.returns) !== undefined) ||
    ours!.some((type, index) => areApart(inner, type, theirs![index] ?? type))
  );
}

/** Methods' parameters may differ in either direction. */
function areApart(at: Comparison, a: Type, b: Type): boolean {
  return compare(at, a, b) !== undefined && compare(at, b, a) !== undefined;
}

function isOpen(view: TypeView): boolean {
  return view.kind === 'intrinsic'
    ? /^(any|unknown|never)$/.test(view.name)
    : /^(error|parameter|other)$/.test(view.kind);
}

function isBoolean(view: TypeView): boolean {
  return view.kind === 'literal'
    ? typeof view.value === 'boolean'
    : view.kind === 'intrinsic' && view.name === 'boolean';
}

function primitiveOf(compiler: Compiler, view: TypeView): string | undefined {
  if (view.kind === 'literal') return typeof view.value;
  if (view.kind === 'intersection') return firstOf(view.members, (each) => primitiveOf(compiler, compiler.view(each)));
  if (view.kind !== 'intrinsic' || view.name === 'object') return undefined;
  return view.name === 'void' ? 'undefined' : view.name;
}

function required(compiler: Compiler, type: Type): Property[] {
  return compiler.properties(type).filter((property) => !property.optional && isPublic(compiler, property));
}

function isPublic(compiler: Compiler, property: Property): boolean {
  if (/^(__)?#/.test(property.name)) return false;
  const declared = property.declared();
  const [node] = declared && !declared.isBuiltIn ? declared.nodes() : [];
  return !node || !(hasModifier(compiler, node, 'PrivateKeyword') || hasModifier(compiler, node, 'ProtectedKeyword'));
}

function below(at: Comparison, step: string): Comparison {
  return { ...at, path: [...at.path, step] };
}

function subjectOf({ path }: Comparison): string {
  return path.length > 0 ? `its ${path.join('.')}` : 'it';
}

function firstOf<Item>(items: readonly Item[], find: (item: Item) => string | undefined): string | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}
