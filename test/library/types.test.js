// A library's beans are read from its source, and an application's sites from its declarations. Both must agree.
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { root } from '../support/files.js';
import { createWorkspace, packageFiles } from './workspace.js';

const library = `import { Bean, Component, Configuration, Import, PostConstruct, type Named } from 'prewire';
import { z } from 'zod';
const Base = z.object({ url: z.string() });
export const Db = Base.extend({ size: z.number() });
export const Redis = Base.extend({ size: z.number() });
export const Mail = z.object({ from: z.string() });
export const Queue = Base.extend({ name: z.string() });
export type DbConfig = z.infer<typeof Db>;
export const defaults = { retries: 2 };
export const load = () => Mail.parse({ from: 'ada' });
export enum Mode { Live, Test }
export interface Clock { now(): number }
export interface Codec<T> { name: string }
export interface Flags { beta: boolean }
export interface Query<T> extends Promise<T> { toSQL(): string }
const query = <T>(run: () => T) => ({ then: (ok: (value: T) => void) => ok(run()) }) as Query<T>;
export class Pool { constructor(readonly role: string) {} }
export abstract class Dao<P> { constructor(readonly pool: P) {} }
export abstract class ReplicaDao extends Dao<Named<Pool, 'replica'>> {}
@Component() class DateCodec<T extends Date> implements Codec<T> {
  name = 'date';
  @PostConstruct() warm() { return query(() => console.log('warm')); }
}
@Configuration() @Import(DateCodec) export class Kit {
  @Bean() db(): DbConfig { return { url: 'db', size: 1 }; }
  @Bean() redis(): z.infer<typeof Redis> { return { url: 'redis', size: 1 }; }
  @Bean() mail() { return load(); }
  @Bean() queue() { return Queue.parse({ url: 'queue', name: '' }); }
  @Bean() defaults() { return defaults; }
  @Bean() mode(): Mode { return Mode.Test; }
  @Bean() clock() { return { now: () => 5 } satisfies Clock; }
  @Bean() flags() { return query<Flags>(() => ({ beta: true })); }
  @Bean() main(): Pool { return new Pool('main'); }
  @Bean() replica(): Pool { return new Pool('replica'); }
}
`;

const main = `import { Component, Configuration, Import, createContext } from 'prewire';
import { z } from 'zod';
import * as kit from 'kit';
const Sender = z.object({ from: z.string() });
enum Mode { Live, Test }
@Component() class Reports extends kit.ReplicaDao {}
@Component() class Page {
  constructor(
    db: kit.DbConfig, redis: z.infer<typeof kit.Redis>, mail: z.infer<typeof kit.Mail>, queue: z.infer<typeof kit.Queue>,
    defaults: typeof kit.defaults, mode: kit.Mode, clock: kit.Clock, flags: kit.Flags, reports: Reports,
    sender?: z.infer<typeof Sender>, own?: Mode, codec?: kit.Codec<string>,
  ) {
    console.log(db.url, redis.url, mail.from, queue.url, defaults.retries, mode, clock.now(), flags.beta, reports.pool.role);
    console.log(sender, own, codec);
  }
}
@Configuration() @Import(kit.Kit, Reports, Page) class App {}
await createContext(App);
`;

test('unnamed types, constraints, names of bases and thenables keep their meaning', async () => {
  const workspace = createWorkspace({
    ...packageFiles('kit', { 'index.ts': library }),
    ...packageFiles('app', { 'main.ts': main }),
  });
  fs.symlinkSync(path.join(root, 'node_modules/zod'), workspace.at('node_modules/zod'));
  workspace.build('kit');
  assert.not.match(workspace.read('kit/dist/prewire.metadata.json'), workspace.folder);
  workspace.install('kit');
  workspace.build('app');
  assert.is(await workspace.run(), 'warm\ndb redis ada queue 2 1 5 true replica\nundefined undefined undefined\n');
});

test.run();
