// A graph as the model that the reader would make of its source, so that the pure phases can run without a compiler.
import { isFetch, isFromMethod, profiles } from './graphs.js';
import { classOf, isMarked, isMemberEdge, parametersOf } from './source.js';

const file = '/app/main.ts';
const idOf = (name) => `${file}#${name}`;
const named = (id, ...args) => ({ kind: 'named', id, args });
const own = (name, ...args) => named(`prewire#${name}`, ...args);
const typeOfBean = (name) => named(idOf(classOf(name)));
const number = { text: 'number', nodes: [{ kind: 'number' }] };

export function modelOf({ beans, caching, bySetting }) {
  let line = 0;
  const span = () => ({ file, line: ++line, column: 1, start: line * 10, end: line * 10 + 5 });
  const mention = (name) => ({ id: idOf(name), span: span() });
  const lookups = [];

  const declaration = (name, more) => ({
    id: idOf(name),
    name,
    key: name,
    span: span(),
    kind: 'class',
    origin: 'source',
    typeParameters: [],
    bases: [],
    interfaces: [],
    marks: {},
    imports: [],
    scans: [],
    constructorSites: [],
    constructorUses: [],
    fields: [],
    methods: [],
    caching: [],
    advice: [],
    ...more,
  });

  const method = (name, more) => ({
    name,
    span: span(),
    form: 'method',
    visibility: 'public',
    isStatic: false,
    isAbstract: false,
    timing: 'sync',
    parameters: [],
    caching: [],
    advice: [],
    uses: [],
    ...more,
  });

  const site = ({ how, to }, name) => {
    if (how === 'destructured')
      return {
        name,
        span: span(),
        type: { kind: 'plain', text: '{}' },
        optional: false,
        parts: [site({ to }, 'part')],
      };
    if (how === 'marked') {
      const element = own('Marked', { ...own('Marker'), marker: { id: idOf(`Mark${to}`) } });
      return { name, span: span(), type: { kind: 'array', element }, optional: false };
    }
    const wrapper = { lazy: 'Lazy', provider: 'Provider', factory: 'Factory' }[how];
    const type = wrapper ? own(wrapper, typeOfBean(to)) : isFetch({ how }) ? own('Context') : typeOfBean(to);
    return { name, span: span(), typeSpan: span(), type, optional: how === 'optional' };
  };

  const use = (more) => ({ span: span(), deferred: false, ...more });
  const member = (receiver, name, how) => use({ kind: 'member', receiver, name, how, receiverRange: span() });

  function fetching({ how, to }, holder, direct) {
    if (how === 'lazy' || how === 'provider' || how === 'factory') return direct();
    const [kind, key] = [how === 'context' ? 'get' : 'autowire', `${how} ${to}`];
    const lookup = use({ kind: 'lookup', key });
    lookups.push({ kind, key, span: lookup.span, type: typeOfBean(to), holder: { id: idOf(holder) } });
    return lookup;
  }

  function making(bean, holder) {
    const parameters = parametersOf(bean);
    const receiverOf = (to) => (beans.find(({ name }) => name === to).origin === bean.origin ? 'this' : 'class');
    const fetches = parameters.flatMap((edge, index) =>
      isFetch(edge) ? fetching(edge, holder, () => use({ kind: 'parameter', index })) : [],
    );
    const calls = bean.edges.filter(({ how }) => how === 'call').map(({ to }) => member(receiverOf(to), to, 'call'));
    return { sites: parameters.map((edge, index) => site(edge, `p${index}`)), uses: [...fetches, ...calls] };
  }

  const onlyIn = (name) =>
    bySetting ? { conditions: [{ key: 'mode', values: [name], span: span() }] } : { profiles: [name] };
  const marksOf = (bean) => ({
    lazy: bean.lifetime === 'lazy' || undefined,
    scope: bean.lifetime === 'prototype' && bean.origin !== 'configurable' ? 'prototype' : undefined,
    priority: bean.phase === 'priority' ? { value: bean.order, span: span() } : undefined,
    order: bean.phase === 'ordered' ? { value: bean.order, span: span() } : undefined,
    pointcuts: bean.role === 'advisor' ? [{ kind: 'advice', ...mention(`On${bean.name}`) }] : undefined,
    ...(bean.profile && onlyIn(bean.profile)),
    infrastructure: bean.infrastructure,
    dependsOn: bean.edges.filter(({ how }) => how === 'dependsOn').map(({ to }) => ({ name: to, span: span() })),
  });
  const definedOf = (object) => Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));
  const returning = ({ name }) => ({ classes: [typeOfBean(name)], unknown: [], literal: false, members: [] });

  function factoryOf(bean) {
    const { sites, uses } = making(bean, classOf(bean.host));
    return method(bean.name, {
      isStatic: bean.origin === 'static',
      parameters: sites.map(({ name }) => ({ name, rest: false, hasDefault: false })),
      factory: { marks: definedOf(marksOf(bean)), sites, type: typeOfBean(bean.name) },
      returned: returning(bean),
      uses,
    });
  }

  function declarationsOf(bean) {
    const name = classOf(bean.name);
    const fields = bean.edges.filter(isMemberEdge);
    const fetches = (when) =>
      fields.flatMap((edge, index) =>
        edge.when === when ? fetching(edge, name, () => member('this', `field${index}`, 'get')) : [],
      );
    const role = ['component', 'configuration', 'configurable'].find((origin) => origin === bean.origin);
    const made = isFromMethod(bean) ? undefined : making(bean, role ? name : `${name}Factory`);
    const constructing = made && { constructorSites: made.sites, constructorUses: made.uses };
    const takes = bean.takes === 'object' ? { kind: 'plain', text: 'object' } : named(idOf(bean.takes));

    const declared = declaration(name, {
      ...(role && { role, ...constructing }),
      marks: definedOf({ ...(role && marksOf(bean)), requires: bean.requires && [mention(classOf(bean.requires))] }),
      interfaces: [
        bean.colour && named(idOf(bean.colour)),
        bean.role === 'processor' && own('BeanPostProcessor', takes),
        bean.role === 'advisor' && own('MethodInterceptor', { kind: 'plain', text: 'void' }),
        bean.role === 'manager' && own('CacheManager'),
      ].filter(Boolean),
      fields: fields.map((edge, index) => ({ ...site(edge, `field${index}`), field: `field${index}` })),
      methods: [
        method('init', { lifecycle: 'init', uses: fetches('init') }),
        method('later', { uses: fetches('late') }),
        bean.cached && method('find', { caching: [{ kind: 'Cacheable', span: span(), names: [name], options: {} }] }),
        bean.advisor && method('save', { advice: [mention(`On${bean.advisor}`)] }),
        isMarked(bean, beans) &&
          method('marked', { markers: [{ ...mention(`Mark${bean.name}`), holder: name, hasOptions: false }] }),
        bean.role === 'processor' && method('postProcessAfterInitialization'),
        bean.role === 'advisor' && method('invoke'),
        ...beans.filter(({ host }) => host === bean.name).map(factoryOf),
      ].filter(Boolean),
      signatures: bean.cached ? [{ method: 'find', signature: { parameters: [], value: number, timing: 'sync' } }] : [],
    });
    if (bean.origin !== 'product') return [declared];

    const factory = declaration(`${name}Factory`, {
      role: 'component',
      ...constructing,
      marks: definedOf({ ...marksOf(bean), name: bean.name }),
      interfaces: [own('FactoryBean', typeOfBean(bean.name))],
      methods: [method('getObject', { returned: returning(bean) })],
    });
    return [declared, factory];
  }

  const declarations = beans.flatMap(declarationsOf);
  const imports = declarations.filter(({ role }) => role && role !== 'configurable').map(({ name }) => mention(name));
  const live = method('live', {
    isStatic: true,
    factory: { marks: onlyIn('live'), sites: [], type: { kind: 'plain', text: 'string' } },
  });
  const handed = beans
    .filter(({ replaced }) => replaced)
    .map(({ name }) => ({ option: 'replace', name, span: span(), type: typeOfBean(name), members: [] }));
  const enablesCaching = caching ? span() : undefined;
  declarations.push(
    declaration('App', { role: 'configuration', imports, contributes: imports, enablesCaching, methods: [live] }),
    ...['Red', 'Blue'].map((name) => declaration(name, { kind: 'interface' })),
  );
  // The program wires one object of each @Configurable class once it has started.
  for (const { name } of beans.filter(({ origin }) => origin === 'configurable')) {
    lookups.push({ kind: 'autowire', key: `autowire ${name}`, span: span(), type: typeOfBean(name) });
  }
  return {
    declarations: new Map(declarations.map((each) => [each.id, each])),
    contexts: [
      {
        span: span(),
        root: mention('App'),
        profiles: bySetting ? [undefined] : profiles,
        handed,
        head: { start: 0, end: 0 },
      },
    ],
    lookups,
    silences: [],
  };
}
