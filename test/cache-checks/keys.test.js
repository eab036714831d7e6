import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { argumentsKey, Keys } from '../../dist/runtime/cache/keys/keys.js';
import { createKeyReader } from '../../dist/transformer/check/caching/keys.js';
import { mayFit } from '../../dist/transformer/check/caching/may-fit.js';

const record = (name) => ({
  kind: 'object',
  name: '',
  isClass: false,
  hasBehaviour: false,
  hasHiddenState: false,
  fields: [{ name, type: 1, optional: false }],
});

/** Each type with enough values that two lists of them give one key whenever their types allow it. */
const types = [
  { nodes: [{ kind: 'number' }], values: [1] },
  { nodes: [{ kind: 'string' }], values: ['a'] },
  { nodes: [{ kind: 'builtin', name: 'Date', args: [] }], values: [new Date(0)] },
  { nodes: [record('id'), { kind: 'number' }], values: [{ id: 1 }] },
  { nodes: [record('code'), { kind: 'number' }], values: [{ code: 1 }] },
  { nodes: [{ kind: 'union', members: [1, 2] }, { kind: 'number' }, { kind: 'string' }], values: [1, 'a'] },
  { nodes: [{ kind: 'tuple', members: [1, 2] }, { kind: 'number' }, { kind: 'string' }], values: [[1, 'a']] },
];
const optional = {
  nodes: [{ kind: 'union', members: [1, 2] }, { kind: 'number' }, { kind: 'undefined' }],
  values: [1, undefined],
};
const list = { nodes: [{ kind: 'array', element: 1 }, { kind: 'number' }], values: [[], [1], [1, 1], [1, 1, 1]] };

function method(parameterTypes, hasRest = false) {
  const all = hasRest ? [...parameterTypes, list] : parameterTypes;
  const parameters = all.map((_, at) => ({ name: `p${at}`, rest: at === parameterTypes.length, hasDefault: false }));
  const signature = { parameters: all.map(({ nodes }) => ({ text: '', nodes })) };
  const calls = all.reduce(
    (heads, { values }, at) =>
      heads.flatMap((head) => values.map((value) => head.concat(parameters[at].rest ? value : [value]))),
    [[]],
  );
  const isUnary = all.length === 1 && !hasRest;
  return {
    key: createKeyReader()({ kind: 'Cacheable', options: {} }, parameters, signature),
    real: calls.map((args) => new Keys().of(isUnary ? args[0] : argumentsKey(args), 'test')),
  };
}

const meet = (a, b) => a.real.some((key) => b.real.includes(key));
const shareForm = (a, b) => a.key.forms.some((form) => b.key.forms.includes(form));
const listOf = (choices) => fc.array(fc.constantFrom(...choices), { maxLength: 3 });
const options = { seed: 1, numRuns: 3000 };

test('keys share a form exactly when the runtime can make them equal', () => {
  const methods = listOf([...types, optional]).map((parameters) => method(parameters));
  fc.assert(
    fc.property(methods, methods, (a, b) => assert.is(shareForm(a, b), meet(a, b))),
    options,
  );
});

test('a key is called a mismatch only when the runtime can never make it equal', () => {
  const methods = fc.tuple(listOf([...types, list]), fc.boolean()).map((args) => method(...args));
  const property = fc.property(methods, methods, (writer, reader) => {
    // A writer that meets a reader only when it is given nothing is a mismatch all the same.
    const given = { real: writer.real.filter((key) => writer.real.length === 1 || key !== '~undefined') };
    return !meet(given, reader) || mayFit(writer.key.shape, reader.key.shape, true);
  });
  fc.assert(property, options);
});

test('without unions, every mismatch is found', () => {
  const methods = listOf(types).map((parameters) => method(parameters));
  fc.assert(
    fc.property(methods, methods, (a, b) => assert.is(mayFit(a.key.shape, b.key.shape, true), meet(a, b))),
    options,
  );
});

test.run();
