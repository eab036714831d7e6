// Objects handed in, factories, markers, conditions and a parallel start, as plan, why and graph show them.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { describe } from '../../dist/transformer/views/describe.js';
import { dot } from '../../dist/transformer/views/diagrams.js';
import { planText } from '../../dist/transformer/views/plan-text.js';
import { whyText } from '../../dist/transformer/views/why.js';
import { buildProgram } from '../support/programs.js';

const { compilation, folder, report } = await buildProgram({
  'main.ts': `import * as p from 'prewire';
const On = p.defineMarker();
class Pool {}
@p.Component() class Smtp {}
@p.Component() @p.Scope('prototype') class Report { constructor(month: p.Arg<string>, point: p.InjectionPoint) {} }
@p.Component() @p.ConditionalOnSetting('files.kind', 'disk') class Disk { @p.PostConstruct() async open() {} @On() sweep() {} }
@p.Component() @p.ConditionalOnSetting('audit') class Audit implements p.BeanPostProcessor<Disk> { postProcessAfterInitialization() {} }
@p.Component() class Desk {
  @p.Autowired() db!: p.Value<{ host: string }, 'db'>;
  constructor({ pool, smtp }: { pool: Pool; smtp: Smtp }, reports: p.Factory<Report, [string]>, jobs: p.Marked<typeof On>[]) {}
}
@p.Configuration() @p.Import(Smtp, Report, Disk, Audit, Desk) class App {}
declare const profile: 'asia' | 'europe';
await p.createContext(App, { profile, beans: { pool: new Pool() }, replace: { smtp: {} }, parallel: true });
`,
});
const { plans } = describe(compilation, [], folder);

test('each profile is shown, with a plan for each value of a setting that decides on a processor', () => {
  assert.is(report, '');
  assert.is(compilation.plans.length, 2);
  assert.equal(
    plans.map((plan) => planText(plan).split(' (')[0]),
    ['asia', 'europe'].flatMap((profile) =>
      ["audit 'true'", 'any other audit'].map((value) => `App, profile '${profile}', ${value}`),
    ),
  );
});

test('plan and graph say what sets each bean apart', () => {
  const traits = [
    'handed in',
    'replaced',
    'reads db.*',
    'prototype, takes arguments, knows its holder',
    "@On, async, where files.kind is 'disk'",
  ];
  for (const text of [planText(plans[0]), dot([plans[0]])]) for (const each of traits) assert.match(text, each);
  assert.match(planText(plans[0]), /disk .*parallel\]/);
});

test('why says how a bean is given, made and reached', () => {
  const why = (name) => whyText([plans[0]], name);
  assert.match(why('pool'), 'createContext is given it in beans, and does not close it');
  assert.match(why('pool'), /desk +parameter pool/);
  assert.match(why('report'), /desk +reports\.create\(\), later[^]*month: string +an argument of create\(\)/);
  assert.match(why('disk'), /desk +parameter jobs, for marked methods[^]*sweep\(\) +@On/);
  assert.match(why('desk'), /Settings\s+db\.\* +as db/);
  assert.match(why('desk'), /Under parallel, it waits for .*disk/);
});

test.run();
