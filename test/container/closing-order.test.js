import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runProgram } from '../support/programs.js';
import { seeded } from '../support/seeds.js';

const SIZE = 6;
const others = fc.uniqueArray(fc.nat(SIZE - 1), { maxLength: 2 });
const bean = fc.record({
  direct: others,
  lazy: others,
  closes: fc.constantFrom(true, true, false),
  onDemand: fc.boolean(),
});
const graph = fc
  .record({
    beans: fc.array(bean, { minLength: SIZE, maxLength: SIZE }),
    order: fc.shuffledSubarray([...Array(SIZE).keys()], { minLength: SIZE }),
    fetched: others,
  })
  .map(({ beans, ...rest }) => ({
    ...rest,
    beans: beans.map((each, i) => ({
      ...each,
      direct: each.direct.filter((to) => to < i),
      lazy: each.lazy.filter((to) => to !== i),
    })),
  }));

/** Each hook prints its bean's number, and fetches all that the bean holds lazily. */
function sourceOf({ beans, order, fetched }, g) {
  const classes = beans.map(({ direct, lazy, closes, onDemand }, i) => {
    const parameters = [
      ...direct.map((to) => `readonly d${to}: G${g}B${to}`),
      ...lazy.map((to) => `readonly l${to}: Lazy<G${g}B${to}>`),
    ];
    const hook = `@PreDestroy() close() { closed.push(${i}); ${lazy.map((to) => `this.l${to}.get();`).join(' ')} }`;
    return `@Component() ${onDemand ? '@Lazy()' : ''} class G${g}B${i} { constructor(${parameters}) {} ${closes ? hook : ''} }`;
  });
  return `${classes.join('\n')}
@Configuration() @Import(${order.map((i) => `G${g}B${i}`)}) class G${g} {}
const app${g} = await createContext(G${g});
${fetched.map((i) => `app${g}.get(G${g}B${i});`).join(' ')}
await app${g}.close();
console.log(JSON.stringify(closed.splice(0)));`;
}

function reaches(beans, from, to) {
  const reached = new Set([from]);
  for (const i of reached) for (const next of [...beans[i].direct, ...beans[i].lazy]) reached.add(next);
  return reached.has(to);
}

test('a bean that exists at shutdown closes before every bean that it can reach, unless that leads back to it', async () => {
  const graphs = fc.sample(graph, seeded(60));
  const head = `import { Component, Configuration, createContext, Import, Lazy, PreDestroy } from 'prewire';
const closed: number[] = [];`;
  const { report, printed } = await runProgram({ 'main.ts': [head, ...graphs.map(sourceOf)].join('\n') });
  assert.is(report, '');
  const orders = printed.trim().split('\n');
  assert.is(orders.length, graphs.length, printed);
  graphs.forEach(({ beans }, g) => {
    const closed = JSON.parse(orders[g]);
    const early = closed.flatMap((used, at) =>
      closed.slice(at + 1).flatMap((user) => {
        const mustWait = !beans[user].onDemand && reaches(beans, user, used) && !reaches(beans, used, user);
        return mustWait ? `${used} before ${user}` : [];
      }),
    );
    assert.equal([early, new Set(closed).size], [[], closed.length], JSON.stringify(graphs[g]));
  });
});

test.run();
