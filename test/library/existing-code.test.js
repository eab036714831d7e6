// Factories, markers, conditions and the rest, where one half is in a built library and the other in the application.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createWorkspace, packageFiles } from './workspace.js';

const library = {
  'index.ts': `import { Bean, Component, ConditionalOnSetting, Configuration, Import, Scope, defineMarker } from 'prewire';
import type { Arg, Factory, InjectionPoint, Marked, Value } from 'prewire';
export interface Pool { url: string }
export interface Files { kind: string }
export interface Mailer { send(): string }
export class Logger { constructor(readonly name: string) {} }
export const Job = defineMarker<{ every: number }, () => string>();
@Component() @Scope('prototype') export class Report {
  readonly url: string;
  constructor({ pool }: { pool: Pool }, readonly month: Arg<string>, readonly log: Logger) { this.url = pool.url; }
}
@Component() class Smtp implements Mailer { send(): string { throw new Error('sent'); } }
@Component() class Sweeper {
  constructor(private readonly mailer: Mailer, private readonly reports: Factory<Report, [string]>) {}
  @Job({ every: 1 }) #sweep(): string { return this.mailer.send() + this.reports.create('May').month; }
}
@Component() export class Scheduler { constructor(readonly jobs: Marked<typeof Job>[], readonly files: Files) {} }
@Component() @ConditionalOnSetting('files.kind:disk', 'disk') class Disk implements Files { kind = 'disk'; }
@Component() @ConditionalOnSetting('files.kind', 'bucket') class Bucket implements Files {
  constructor(readonly kind: Value<string, 'bucket.name'>) {}
}
@Configuration() @Import(Report, Smtp, Sweeper, Scheduler, Disk, Bucket) export class Kit {
  @Bean() @Scope('prototype') logger(point: InjectionPoint): Logger { return new Logger(point.className); }
}
`,
};

const main = (
  month,
  fake,
) => `import { Component, ConditionalOnSetting, Configuration, Import, createContext, type Factory } from 'prewire';
import { Job, Kit, Scheduler, type Files, type Logger, type Pool, type Report } from 'kit';
@Component() @ConditionalOnSetting('files.kind', 'memory') class Memory implements Files { kind = 'memory'; }
@Component() class Desk {
  constructor(readonly reports: Factory<Report, [month: ${typeof month}]>, readonly log: Logger) {}
  @Job({ every: 2 }) tidy(): string { return this.log.name; }
}
@Configuration() @Import(Kit, Memory, Desk) class App {}
const pool: Pool = { url: 'db' };
for (const properties of [{}, { files: { kind: 'memory' } }, { files: { kind: 'bucket' }, bucket: { name: 'b' } }]) {
  const app = await createContext(App, { env: {}, properties, beans: { pool }, replace: { smtp: ${fake} }, parallel: true });
  const { jobs, files } = app.get(Scheduler);
  const report = app.get(Desk).reports.create(${JSON.stringify(month)});
  console.log(files.kind, report.url, report.month, report.log.name, ...jobs.map(({ options, invoke }) => options.every + invoke()));
}
`;

const factory = createWorkspace(packageFiles('kit', library));
factory.build('kit');

function application(text) {
  const workspace = createWorkspace(packageFiles('app', { 'main.ts': text }));
  workspace.install('kit', '.', factory.at('kit'));
  return workspace;
}

test('each works across the border, in both directions', async () => {
  const workspace = application(main('June', "{ send: () => 'fake' }"));
  workspace.build('app');
  const lines = ['disk', 'memory', 'b'].map((kind) => `${kind} db June Report 1fakeMay 2Desk\n`);
  assert.is(await workspace.run(), lines.join(''));
});

test("a replacement and a factory are checked against the library's sites", () => {
  const workspace = application(main(6, '{ post: () => 1 }'));
  const report = workspace.tryBuild('app').report;
  assert.match(report, "passes number for month of 'report', which takes string");
  assert.match(report, 'the object is no Mailer, since it lacks send');
});

test.run();
