// Programs with an early bean, each with the help that it must get. Help with no edit to go with it ends in `(no fix)`.

const API = 'Cacheable, Configuration, EnableCaching, Import, createContext, type BeanPostProcessor';

/** `use` is what the running program does twice. Once it is fixed, that loads once. */
function program(imports, body, beans, use = 'app.get(Filter).check()') {
  return `import { ${[API, imports].filter(Boolean).join(', ')} } from 'prewire';

export class Users {
  loads = 0;
  current?: string;
  @Cacheable('users') find(name: string): string {
    this.loads++;
    return name;
  }
}
${body}
@Configuration() @EnableCaching() @Import(${beans})
class App {}

const app = await createContext(App);
${use};
${use};
console.log('loads', app.get(Users).loads);
`;
}

const filter = (members, head = '@PriorityOrdered()\nclass Filter') => `
${head} implements BeanPostProcessor<Date> {
  ${members}
  postProcessAfterInitialization(): void {}
}`;

/** A priority processor that needs `Users` by way of these members. */
const direct = (members, imports = '', before = '') =>
  program(['PriorityOrdered', imports].filter(Boolean).join(', '), before + filter(members), 'Users, Filter');

const viaRealm = filter(`constructor(private realm: Realm) {}\n  check() { return this.realm.check(); }`);
const plain = `constructor(private users: Users) {}\n  check() { return this.users.find('a'); }`;
const factory = (body, realm, more = '') =>
  program(
    'Bean, PriorityOrdered',
    `${realm}\n${viaRealm}\n@Configuration() class Config {\n  ${body}\n}\n${more}`,
    'Users, Filter, Config',
  );
const realm = `export class Realm { ${plain} }`;
const makesRealm = '@Bean() static realm(users: Users) { return new Realm(users); }';
const configured = (members, imports = '') =>
  program(
    `Bean, PriorityOrdered${imports}`,
    `${filter('', 'class Filter')}
@Configuration()
class Config {
  constructor(private users: Users) {}
  check() { return this.users.find('a'); }
  ${members}
}`,
    'Users, Config',
    'app.get(Config).check()',
  );

const lazy = 'inject Lazy<Users> in filter';
const inRealm = 'inject Lazy<Users> in realm';
const inConfig = 'inject Lazy<Users> in config';
const later = 'start filter later, with @Order(1)';
const makeStatic = 'make the @Bean method filter static, or move it to a class that injects nothing';
const noFix = (help) => `${help} (no fix)`;

/** Each entry: the text of main.ts or the files, then the help. */
export const cases = {
  'a parameter property': [direct(plain), lazy, later],
  'a field': [
    direct(`@Autowired() users!: Users;\n check() { return this.users.find('a'); }`, 'Autowired'),
    lazy,
    later,
  ],
  'a parameter kept by hand, in a #private field': [
    direct(
      `#store: Users;\n constructor(users: Users) { this.#store = users; }\n check() { return this.#store.find('a'); }`,
    ),
    lazy,
    later,
  ],
  'a field whose type is inferred': [
    direct(
      `private store;\n constructor(users: Users) { this.store = users; }\n check() { return this.store.find('a'); }`,
    ),
    lazy,
    later,
  ],
  'closures, shorthand and a shadowing name': [
    direct(`check: () => string;
  constructor(users: Users) {
    this.check = () => [1].map((users) => ({ users })) && { users }.users.find('a') + users.find('a');
  }`),
    lazy,
    later,
  ],
  'an optional parameter': [
    direct(`constructor(private users?: Users) {}
  check() { if (this.users) this.users.current = 'a'; return this.users?.find('a') ?? this.users!.find('a'); }`),
    lazy,
    later,
  ],
  'a union with undefined': [
    direct(`constructor(private users: Users | undefined) {}\n check() { return this.users?.find('a'); }`),
    lazy,
    later,
  ],
  'a list': [
    direct(`constructor(private all: readonly Users[]) {}\n check() { for (const each of this.all) each.find('a'); }`),
    'inject Lazy<Users[]> in filter',
    later,
  ],
  'a public field that other code reads': [
    program(
      'PriorityOrdered',
      filter('constructor(readonly users: Users) {}'),
      'Users, Filter',
      "app.get(Filter).users.find('a')",
    ),
    lazy,
    later,
  ],
  'the names Lazy and Order are taken': [direct(plain, '', 'export type Lazy = 1; export class Order {}'), lazy, later],
  'Lazy and Order are imported under other names': [
    direct(plain, 'Lazy as L, Order as O', '@L() @O(1) export class Other {}').replace(
      'Users, Filter',
      'Users, Filter, Other',
    ),
    lazy,
    later,
  ],
  'CRLF and a byte-order mark': [`\uFEFF${direct(plain).replaceAll('\n', '\r\n')}`, lazy, later],
  'a namespace import': [
    direct(plain, '', "import * as di from 'prewire';").replace(', PriorityOrdered', '').replace('@Prio', '@di.Prio'),
    lazy,
    later,
  ],
  'a base class that is handed the parameter': [
    program(
      'PriorityOrdered',
      `abstract class Base { constructor(protected store: Users) {} }\n` +
        filter(
          `constructor(users: Users) { super(users); }\n check() { return this.store.find('a'); }`,
          '@PriorityOrdered() class Filter extends Base',
        ),
      'Users, Filter',
    ),
    lazy,
    later,
  ],
  'a constructor that a @Bean parameter is handed to, in a file without imports of Prewire': [
    {
      'main.ts': factory(makesRealm, "import { Realm } from './realm.js';"),
      'realm.ts': `import type { Users } from './main.js';\n${realm}\nexport const fake = (users: Users) => new Realm(users);`,
    },
    inRealm,
    later,
  ],
  'other callers of that constructor, also through subclasses': [
    factory(
      makesRealm,
      realm,
      `class Same extends Realm {}
export class Own extends Realm { constructor(users: Users) { super(users); } }
export const same = (users: Users) => new Same(users);`,
    ),
    inRealm,
    later,
  ],
  'a @Bean method that returns a literal': [
    factory(
      "@Bean() realm(users: Users): Realm { return { check: () => users.find('a') }; }",
      'interface Realm { check(): string }',
    ),
    inRealm,
    later,
  ],
  'a configuration that injects the bean': [
    configured('@Bean() @PriorityOrdered() public async filter() { return new Filter(); }'),
    makeStatic,
    inConfig,
    later,
  ],
  'a @Bean method that another calls': [
    configured(`@Bean() @PriorityOrdered() filter(): Filter { return new Filter(); }
  @Bean() label(): string { return typeof this.filter(); }`),
    makeStatic,
    inConfig,
    later,
  ],
  'a mark on the class that a @Bean method returns': [
    configured('@Bean() filter() { return new Filter(); }').replace('class Filter', '@PriorityOrdered() class Filter'),
    makeStatic,
    inConfig,
    later,
  ],
  'two ways to the bean': [
    program(
      'PriorityOrdered',
      realm +
        filter(
          `constructor(private users: Users, private realm: Realm) {}\n check() { return this.users.find('a') + this.realm.check(); }`,
        ),
      'Users, Realm, Filter',
    ),
    `${lazy}, and ${inRealm}`,
    later,
  ],
  'two processors that need the bean': [
    program(
      'PriorityOrdered',
      filter(plain) + filter(plain, '@PriorityOrdered(2) class Second'),
      'Users, Filter, Second',
    ),
    `${lazy}, and inject Lazy<Users> in second`,
    `${later}, and start second later, with @Order(1)`,
  ],

  'Lazy does not help a constructor that uses the bean': [
    direct(`constructor(private users: Users) { users.find('a'); }\n check() { return this.users.find('a'); }`),
    later,
  ],
  'nor an init method that does, by way of another method': [
    direct(`${plain}\n @PostConstruct() warm() { this.check(); }`, 'PostConstruct'),
    later,
  ],
  'but it helps one link further out': [
    factory("@Bean() static realm(users: Users) { users.find('a'); return new Realm(users); }", realm),
    'inject Lazy<Realm> in filter',
    later,
  ],
  'Lazy does not help a hook that uses the bean before the proxy processor starts': [
    program(
      'PriorityOrdered',
      `@PriorityOrdered() class Filter implements BeanPostProcessor { ${plain}\n postProcessAfterInitialization() { this.check(); } }` +
        filter('', '@PriorityOrdered(2) class Second'),
      'Users, Filter, Second',
    ),
    later,
  ],
  'Lazy is not offered where it would have to wait': [
    direct(plain, 'Lazy, PostConstruct').replace(
      'export class Users {',
      '@Lazy() export class Users {\n @PostConstruct() async open() {}',
    ),
    later,
  ],
  'a later start is not offered where the processor would miss a bean of its own': [
    program(
      'PriorityOrdered',
      `class Clock extends Date {}${filter(plain)}${filter('constructor(readonly clock: Clock) {}', '@PriorityOrdered(2) class Second').replace('<Date>', '<RegExp>')}`,
      'Users, Filter, Second, Clock',
    ),
    lazy,
  ],
  'static is not offered for a method that needs its object': [
    configured('@Bean() @PriorityOrdered() filter() { Object.keys(this); return new Filter(); }'),
    inConfig,
    later,
  ],

  'no edit for a field that is taken apart': [
    direct(`constructor(private users: Users) {}\n check() { const { users } = this; return users.find('a'); }`),
    noFix(lazy),
    later,
  ],
  'no edit where a narrowing would be lost': [
    direct(`${plain}\n size() { return this.users.current ? this.users.current.length : 0; }`),
    noFix(lazy),
    later,
  ],
  'no edit for a field that is assigned': [
    direct(`${plain}\n swap(users: Users) { this.users = users; }`),
    noFix(lazy),
    later,
  ],
  'no edit for a field that an interface promises': [
    direct(plain.replace('private', 'readonly'), '', 'interface Has { users: Users }').replace(
      'implements',
      'implements Has,',
    ),
    noFix(lazy),
    later,
  ],
  'no edit where another caller makes its argument': [
    factory(makesRealm, realm, 'export const fake = () => new Realm(new Users());'),
    noFix(inRealm),
    later,
  ],
  'no edit for a get() that must move': [
    direct(
      `constructor(private users: Lazy<Users>) { users.get(); users.get(); }\n check() { return this.users.get().find('a'); }`,
      'type Lazy',
    ),
    noFix('call get() later, outside of the constructor, factory and init methods of filter'),
    later,
  ],
};

/** The cache manager needs the cached bean while it is made, and no order can change that. */
export const hopeless = program(
  'Bean, memoryCaches, type CacheManager',
  `${filter('check() {}', 'class Filter')}
class Config { @Bean() static caches(users: Users): CacheManager { users.find('a'); return memoryCaches(); } }`,
  'Users, Filter, Config',
);

/** The files below `folder` with a fix applied. */
export function applyFix(files, folder, { edits }) {
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      name,
      edits
        .filter(({ file }) => file === `${folder}/${name}`)
        .reduceRight(
          (edited, edit) => edited.slice(0, edit.start) + edit.text + edited.slice(edit.end),
          text.replace(/^\uFEFF/, ''),
        ),
    ]),
  );
}
