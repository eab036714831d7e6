// The calls of a cached method are followed into libraries, old and new.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { printMetadata } from '../../dist/transformer/library/format.js';
import { createWorkspace, packageFiles } from '../library/workspace.js';

const library = {
  'index.ts': `import { Cacheable, Component, Configuration, Import, Scope, type Context, type Provider } from 'prewire';
import { idOf } from './helpers.js';
export { idOf };
@Component() @Scope('request') export class Caller { id = ''; }
export abstract class Base { constructor(protected readonly caller: Provider<Caller>) {} }
@Component() export class Accounts extends Base {
  constructor(private readonly context: Context, caller: Provider<Caller>) { super(caller); }
  private owner() { return this.caller.get().id; }
  mine() { return this.owner(); }
  lookedUp() { return this.context.get(Caller).id; }
  helped() { return idOf(this.caller); }
  all() { return 'all'; }
  @Cacheable('own', { key() { return this.caller.get().id; } }) keyed() { return this.mine(); }
}
@Configuration() @Import(Caller, Accounts) export class AccountsConfig {}`,
  'helpers.ts': `export function idOf(source: { get(): { id: string } }) { return source.get().id; }`,
};

const main = `import { Cacheable, Component, Configuration, createContext, EnableCaching, Import, type Provider } from 'prewire';
import { Accounts, AccountsConfig, Caller, idOf } from 'accounts';
@Component() class Pages {
  constructor(private readonly accounts: Accounts, private readonly caller: Provider<Caller>) {}
  @Cacheable('a') mine() { return this.accounts.mine(); }
  @Cacheable('b') lookedUp() { return this.accounts.lookedUp(); }
  @Cacheable('c') helped() { return this.accounts.helped(); }
  @Cacheable('d') exported() { return idOf(this.caller); }
  @Cacheable('e') all() { return this.accounts.all(); }
}
@Configuration() @EnableCaching() @Import(AccountsConfig, Pages) class App {}
await createContext(App);`;

const workspace = createWorkspace({
  ...packageFiles('accounts', library),
  ...packageFiles('app', { 'main.ts': main }),
});
workspace.build('accounts');
workspace.install('accounts');
const warned = ({ diagnostics }) => diagnostics.map(({ name, message }) => `${name} ${message.split(' ')[0]}`);

test("a library's metadata shows what its methods and helpers read", () => {
  const built = workspace.tryBuild('app');
  const methods = ['mine', 'lookedUp', 'helped', 'exported'];
  assert.equal(
    warned(built),
    methods.map((method) => `unkeyed-request Pages.${method}`),
  );
  assert.match(built.report, /Accounts.mine calls Accounts.owner +node_modules\/accounts\/src\/index.ts:9/);
});

test('metadata without flows still shows the calls through this, and the look-ups', () => {
  const file = 'node_modules/accounts/dist/prewire.metadata.json';
  const metadata = JSON.parse(workspace.read(file));
  workspace.write({ [file]: printMetadata({ ...metadata, facts: { ...metadata.facts, flows: undefined } }) });
  const methods = ['mine', 'lookedUp', 'exported'];
  assert.equal(
    warned(workspace.tryBuild('app')),
    methods.map((method) => `unkeyed-request Pages.${method}`),
  );
});

test.run();
