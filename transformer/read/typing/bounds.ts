import type { Bound } from '../../model/types.js';
import type { Compiler, Type } from '../compiler.js';

const SAMPLES = { string: '', number: 0, boolean: false, bigint: 0n, symbol: Symbol.iterator };

/** A few names tell most types apart, and a library's metadata repeats them at each use of the parameter. */
const MOST_MEMBERS = 12;

/** What a type parameter's constraint lets through. It errs towards letting through, and is absent where it cannot say. */
export function boundOf(compiler: Compiler, parameter: Type): Bound | undefined {
  const constraint = compiler.constraintOf(parameter);
  if (!constraint) return undefined;
  const outer = compiler.view(constraint);
  const primitives: string[] = [];
  const objects: string[][] = [];
  for (const alternative of outer.kind === 'union' ? outer.members : [constraint]) {
    const whole = compiler.view(alternative);
    const parts = whole.kind === 'intersection' ? whole.members.map((each) => compiler.view(each)) : [];
    const view = parts.find(({ kind }) => kind === 'intrinsic' || kind === 'literal') ?? whole;
    if (view.kind === 'literal') primitives.push(JSON.stringify(view.value));
    else if (view.kind === 'intrinsic') {
      if (view.name === 'any' || view.name === 'unknown') return undefined;
      if (view.name === 'object') objects.push([]);
      else primitives.push(view.name);
    } else if (view.kind === 'error' || view.kind === 'other' || view.kind === 'parameter') return undefined;
    else {
      const required = compiler
        .properties(alternative)
        .flatMap(({ name, optional }) => (optional || /^(#|__|\d)/.test(name) ? [] : name))
        .sort();
      objects.push(required.slice(0, MOST_MEMBERS));
      for (const [name, sample] of Object.entries(SAMPLES))
        if (required.every((member) => member in Object(sample))) primitives.push(name);
    }
  }
  return { text: compiler.print(constraint), primitives, objects };
}
