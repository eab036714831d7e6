// Gates across a package's border: the library is built before anyone knows its advisors.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createWorkspace, packageFiles } from '../library/workspace.js';

const library = `import { Cacheable, Component, defineAdvice } from 'prewire';
export const who = { role: 'admin' };
export const routes: Function[] = [];
export const Secured = defineAdvice();
function AdminOnly(target: any, _context: unknown, descriptor?: any): any {
  const body = descriptor ? descriptor.value : target;
  function checked(this: unknown, ...args: unknown[]) {
    return who.role === 'admin' ? body.apply(this, args) : 'denied';
  }
  if (!descriptor) return checked;
  descriptor.value = checked;
}
const Route = (target: any, _context: unknown, descriptor?: any): void => void routes.push(descriptor?.value ?? target);

@Component() export class Payroll {
  loads = 0;
  @AdminOnly @Cacheable('salaries') salary(id: number): unknown { this.loads++; return id; }
  @Secured() @Route purge(): string { return 'purged'; }
}
export class Reports { @AdminOnly yearly(year: number): number { return year; } }
export class Mailer { @Secured() send(): string { return 'sent'; } }
`;

const application = (more, members = '') => `import * as prewire from 'prewire';
import { Mailer, Payroll, Reports, Secured, routes, who } from 'payroll';
@prewire.Advisor({ on: Secured }) class Guard { invoke() { return 'refused'; } }
${more}
@prewire.Configuration() @prewire.ComponentScan() @prewire.Import(Payroll) @prewire.EnableCaching() class App { ${members} }
const payroll = (await prewire.createContext(App)).get(Payroll);
console.log(payroll.salary(7), payroll.salary(7), payroll.loads, routes[0].call(payroll));
who.role = 'guest';
console.log(payroll.salary(7));
`;

for (const experimentalDecorators of [false, true]) {
  const options = { experimentalDecorators };
  const workspaceWith = (main) => {
    const workspace = createWorkspace({
      ...packageFiles('payroll', { 'index.ts': library }, { options }),
      ...packageFiles('app', { 'main.ts': main }, { options }),
    });
    workspace.build('payroll');
    workspace.install('payroll');
    return workspace;
  };
  const mode = experimentalDecorators ? 'legacy' : 'standard';

  test(`a library's guards run on hits, and its routes are advised, with ${mode} decorators`, async () => {
    const workspace = workspaceWith(application(''));
    workspace.build('app');
    assert.is(await workspace.run(), '7 7 1 refused\ndenied\n');
  });

  test(`what would need a gate that the library lacks is reported, with ${mode} decorators`, () => {
    const cached = "@prewire.Component() @prewire.Cacheable('reports') class CachedReports extends Reports {}";
    const shown = '@prewire.Bean() mailer() { const mailer = new Mailer(); console.log(mailer); return mailer; }';
    assert.equal(workspaceWith(application(cached, shown)).tryBuild('app').names, [
      'skipped-decorator',
      'unadvised-object',
    ]);
  });
}

test.run();
