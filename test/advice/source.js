// Writes a specimen as a module: with Prewire's annotations, or without them and wired by hand.

const PARAMETERS = {
  plain: ['first: string', 'first'],
  optional: ['first?: string, second?: string', 'first, second'],
  defaults: ["first = 'x', second = first + 'y'", 'first, second'],
  rest: ['...all: string[]', 'all'],
  arguments: ['first?: string', 'first, [...arguments]'],
  destructured: ["{ length }: string = 'xyz'", 'length'],
};

const nameOf = ({ member }) => ({ hash: '#purge', quoted: 'purge all' })[member] ?? 'purge';

function methodOf(s, label, decorators, callsSuper = false) {
  const [parameters, values] = PARAMETERS[s.parameters];
  const run = `(say('ran', '${label}', (this as any)?.tag, ${values}), '${label}')`;
  const key = { computed: '[Names.Purge]', quoted: "'purge all'" }[s.member] ?? nameOf(s);
  const own = s.timing === 'thenable' ? `new Query((${run}, () => 'row'))` : run;
  const body = `{ return ${callsSuper ? `(${run}, super[${JSON.stringify(nameOf(s))}]('s'))` : own}; }`;
  const result = { sync: 'string', async: 'Promise<string>', thenable: 'Query<string>' }[s.timing];
  const async = s.timing === 'async' ? 'async ' : '';
  if (s.member === 'arrow') return `purge = ${async}(${parameters}): ${result} => ${body};`;
  if (s.member === 'wrapped') return `purge = handler(${async}(${parameters}): ${result} => ${body});`;
  const overloads =
    s.member === 'overloaded' ? `purge(): ${result}; purge(first: string, second?: string): ${result};` : '';
  const modifier = s.member === 'private' || s.member === 'protected' ? s.member : '';
  return `${overloads}\n  ${decorators} ${modifier} ${async}${key}(${parameters}): ${result} ${body}`;
}

function constructorOf(s, self) {
  const name = JSON.stringify(nameOf(s));
  return {
    none: '',
    bind: `${self} = ${self}.bind(this) as any; references.push(${self}.bind(this));`,
    rewrap: `${self} = handler(${self}.bind(this)) as any;`,
    keep: `references.push(${self});`,
    'bind-all': 'bindAll(this);',
    'hand-out': `mount(this, ${name});`,
    proxy: 'return new Proxy(this, {});',
    'set-prototype': 'Object.setPrototypeOf(this, new.target.prototype);',
    freeze: 'Object.freeze(this);',
  }[s.construction];
}

function classesOf(s, mark) {
  const advice = '@Guarded({ level: LEVEL })';
  const at = (placement, text = advice) => (s.placement === placement ? mark(text) : '');
  const written = (names) => names.map((name) => `@${name}`).join(' ');
  const cache = s.isCached ? "@Cacheable('rows', { key: () => 1, condition: () => false }) " : '';
  // In a class that another library decorates, an annotated method keeps the metadata that `tsc` gives any decorated one.
  const standIn =
    s.placement === 'method' && s.classDecorator !== 'none' && s.inheritance === 'none' ? '@(() => {})' : '';
  const decorators = `${written(s.above)} ${at('method', cache + advice) || standIn} ${written(s.below)}`;
  const on = (receiver) => (s.member === 'quoted' ? `${receiver}['purge all']` : `${receiver}.${nameOf(s)}`);
  const members = `{
  readonly tag = 'bean';
  constructor(..._args: any[]) { ${s.inheritance === 'mixin' ? 'super();' : ''} ${constructorOf(s, on('this'))} }
  ${methodOf(s, 'body', decorators)}
  viaThis(): unknown { return ${on('this')}('t'); }
  viaAlias(): unknown { const self = this; return ${on('self')}('t'); }
  viaCall(): unknown { return ${on('this')}.call(this, 't'); }
  viaBind(): unknown { return ${on('this')}.bind(this)('t'); }
  viaCallback(): unknown { return ['t'].map((each) => ${on('this')}(each))[0]; }
}`.replace('..._args: any[]', s.inheritance === 'mixin' ? '..._args: any[]' : '');

  const foreign = s.classDecorator === 'none' ? '' : `@${s.classDecorator}`;
  const role = { component: `@Component() ${scopeOf(s)}`, configurable: '@Configurable()' }[s.making] ?? '';
  const contract = s.placement === 'tag' ? 'implements Contract' : '';
  const subject = (heritage, body = '{}') =>
    `${mark(role)} ${at('subclass')} ${foreign} export class Subject ${heritage} ${contract} ${body}`;
  const base = `${at('class')} class Base ${members}`;
  switch (s.inheritance) {
    case 'none':
      return `${at('class')} ${subject('', members)}`;
    case 'inherited':
      return `${base}\n${subject('extends Base')}`;
    case 'mixin':
      return `function Purging<T extends Constructor>(Root: T) {\n${at('class')} class Mixed extends Root ${members}\nreturn Mixed; }\nclass Empty {}\n${subject('extends Purging(Empty)')}`;
    case 'opaque-mixin':
      return `${base}\nconst Stamped = (Root: Constructor): Constructor<{ stamp: number }> => class extends Root { stamp = 1; };\n${subject('extends Stamped(Base)')}`;
    case 'copied':
      return `${base}\n${subject('')}\nexport interface Subject extends Base {}\ncopyMethods(Subject, Base);`;
    default:
      return `${base}\n${subject('extends Base', `{ ${methodOf(s, 'override', '', s.inheritance === 'override-super')} }`)}`;
  }
}

function scopeOf({ scope }) {
  return { singleton: '', lazy: '@Lazy()' }[scope] ?? `@Scope('${scope}')`;
}

/** The statements of a function that makes the object. */
function makingOf(s) {
  return (
    {
      mounted: `const made = new Subject(); mount(made, ${JSON.stringify(nameOf(s))}); return made;`,
      opaque: 'return opaque(() => new Subject());',
    }[s.making] ?? 'return new Subject();'
  );
}

function contextOf(s) {
  const members = {
    component: '',
    configurable: '',
    async: `@Bean() ${scopeOf(s)} async subject(): Promise<Subject> { ${makingOf(s)} }`,
    product: '@Bean() subject(): Maker { return new Maker(); }',
    listed: '@Bean() subjects(): Subject[] { return [new Subject()]; }',
  }[s.making];
  const bean = {
    configurable: 'app.autowire(new Subject())',
    async: 'await app.get<Promise<Subject>>()',
    listed: 'app.get<Subject[]>()[0]',
  }[s.making];
  return `
class Maker implements FactoryBean<Subject> { getObject(): Subject { return new Subject(); } }
@Advisor(${s.placement === 'pointcut' ? "{ type: Subject, methods: 'purge*' }" : '{ on: Guarded }'})
class Guard { invoke(call: MethodCall): unknown { return advise(call); } }
@Configuration() @EnableCaching() @Import(Guard${s.making === 'component' ? ', Subject' : ''})
class App { ${members ?? `@Bean() ${scopeOf(s)} subject(): Subject { ${makingOf(s)} }`} }
export async function withBean(use: (bean: unknown) => Promise<void>) {
  const app = await createContext(App);
  await app.runInRequest(async () => use(${bean ?? 'app.get<Subject>()'}));
  await app.close();
}`;
}

export function sourceOf(s, isAdvised) {
  const mark = (text) => (isAdvised ? text : '');
  return `${mark(`import { Advisor, Bean, Cacheable, Component, Configurable, Configuration, EnableCaching, Import, Lazy, Scope, createContext, type FactoryBean, type MethodCall } from 'prewire';
import { advise, Guarded } from './advisor.js';`)}
import * as kit from './kit.js';
import { Bind, Defer, Extend, Intercept, Mark, Metadata, Observe, Query, Replace, ReplaceBare, Route, Wrap, WrapAll, WrapAndRoute, bindAll, copyMethods, handler, mount, opaque, references, say } from './kit.js';

type Constructor<T = object> = new (...args: any[]) => T;
const LEVEL = 3;
const Names = { Purge: 'purge' } as const;
export const name = ${JSON.stringify(nameOf(s))};
interface Contract {
  ${s.placement === 'tag' ? mark('/** @Guarded({ level: 3 }) */') : ''}
  ${JSON.stringify(nameOf(s))}(...args: any[]): unknown;
}
${classesOf(s, mark)}
${isAdvised ? contextOf(s) : `export async function withBean(use: (bean: unknown) => Promise<void>) { await use((() => { ${makingOf(s)} })()); }`}
`;
}
