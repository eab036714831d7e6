/** Programs that print the names and the metadata which other libraries' decorators see. */

const marks =
  "export { Autowired, Cacheable, Component, Configuration, EnableCaching, Import, createContext } from 'prewire';";

/** What stands in for Prewire where `tsc` alone compiles the program. */
export const withoutPrewire = (exported) =>
  [
    ...['Autowired', 'Cacheable', 'Component', 'Configuration', 'EnableCaching', 'Import'].map(
      (name) => `${exported}${name} = () => () => {};`,
    ),
    `${exported}createContext = async () => {};`,
  ].join('\n');

const types = `console.log('types.ts loads');
  export enum Role { Admin = 'admin' }
  export enum Level { Low, High }
  export enum Mixed { A = 1, B = 'b' }
  export const enum Inlined { A }
  export interface Shape { size: number }
  export interface Callable { (): void }
  export type Id = string;
  export type Branded = number & { brand: 'cents' };
  export type Pattern = \`id-\${string}\`;
  export type Maybe = string | null;
  export type Flag = true | false;
  export type Big = bigint;
  export type Token = symbol;
  export type Nothing = undefined;
  export type List = string[];
  export type Pair = [string, number];
  export type Handler = () => void;
  export type Same<T> = T;
  export type Anything = any;
  export const Colour = { Red: 'red' } as const;
  export type Colour = (typeof Colour)[keyof typeof Colour];
  export function Made() {}
  export interface Made { made: true }
  export class Address {}
  export abstract class Base {}
  export type OtherAddress = Address;
  export namespace Inner { export enum Kind { A = 'a' } export class Deep {} }
  export default class Fallback {}`;

const fields = `Role Level Mixed Inlined Role.Admin Shape Callable Id Branded Pattern Maybe Flag Big Token Nothing List
  Pair Handler Same<string> Anything Colour Made Address Base OtherAddress Inner.Kind Inner.Deep Fallback all.Role
  all.Address all.Shape Renamed Passed TypeOnly TypeOnlyRole PassedAsType Lonely Local T U Date Map<Id,Id> Promise<Id>
  Array<Id> ReadonlyArray<Id> Record<Id,Id> Partial<Shape> Function Object Symbol String Uint8Array Role|null
  Address|undefined Address|Base Id|Role Id|Level Id&Shape`.split(/\s+/);

export const legacy = {
  'marks.ts': marks,
  'seen.ts': `const show = (value: any): string => (Array.isArray(value) ? '[' + value.map(show) + ']' : (value?.name ?? 'undefined'));
    (Reflect as any).metadata = (key: string, value: unknown) => (target: any, member?: string): void =>
      console.log((member ? target.constructor : target).name, member, key, show(value));
    export const Seen = (): any => (target: any, member?: string, index?: unknown) => {
      if (!member && index === undefined) console.log('class', typeof target.name === 'string' && target.name);
    };`,
  'types.ts': types,
  'lonely.ts': "console.log('lonely.ts loads'); export enum Lonely { A }",
  'unloaded.ts': "console.log('unloaded.ts loads'); export interface Unloaded {}",
  'barrel.ts': `export { Role as Renamed, Shape as PassedShape } from './types.js';
    export type { Address as PassedAsType } from './types.js';
    export * from './passed.js';`,
  'passed.ts': 'export class Passed {}',
  'member.ts': `import { Seen } from './seen.js';
    import { Lonely } from './lonely.js';
    import { Unloaded } from './unloaded.js';
    import Fallback, { Role, Level, Mixed, Inlined, Shape, Callable, Id, Branded, Pattern, Maybe, Flag, Big, Token, Nothing,
      List, Pair, Handler, Same, Anything, Colour, Made, Address, Base, OtherAddress, Inner } from './types.js';
    import * as all from './types.js';
    import type { Address as TypeOnly, Role as TypeOnlyRole } from './types.js';
    import { Renamed, Passed, PassedAsType, PassedShape } from './barrel.js';
    type Local = Role;
    @Seen() export class Member<T extends Level, U> {
      static readonly first = new Member(Role.Admin, {});
      static readonly title = Member.name;
      constructor(role: Role, @Seen() other: Unloaded) {}
      ${fields.map((type, index) => `@Seen() f${index}!: ${type};`).join('\n')}
      @Seen() async method<V extends string>(shape: PassedShape, v: V, ...rest: Role[]): Promise<Id> { return ''; }
      @Seen() get level(): Level { return 0; }
    }
    export class Tight{@Seen() id!: Id}`,
  'twin.ts': `import { Seen } from './seen.js';
    export class Address {}
    @Seen() export class Member { @Seen() address!: Address; }
    export function nested() { @Seen() class Member {} return Member; }
    // @ts-ignore where fields are assigned
    @Seen() export class Titled { static name() {} }`,
  'service.ts': `import { Autowired, Cacheable, Component } from './marks.js';
    import { Seen } from './seen.js';
    import { Id, Role } from './types.js';
    @Component() export class Store {}
    @Component() export class Service {
      @Autowired() other!: Store
      constructor(store: Store) {}
      @Cacheable('a') only(id: Id): Role { return Role.Admin; }
      @Cacheable('b', { key: (id: Id) => id }) withCode(id: Id): Role { return Role.Admin; }
      @Seen() @Cacheable('c') above(id: Id): Role { return Role.Admin; }
      @Cacheable('d') @Seen() below(id: Id): Role { return Role.Admin; }
      @Cacheable('e') onParameter(@Seen() id: Id): Role { return Role.Admin; }
      undecorated(id: Id) {}
    }`,
  'main.ts': `import { Configuration, createContext, EnableCaching, Import } from './marks.js';
    import { Member, Tight } from './member.js';
    import * as twin from './twin.js';
    import { Service, Store } from './service.js';
    @Configuration() @Import(Service, Store) @EnableCaching() class App {}
    console.log(Member.name, Member.title, Tight.name, twin.Member.name, twin.nested().name, typeof twin.Titled.name);
    void createContext(App);`,
};

/** Two entities that name each other, which only CommonJS allows. */
export const circular = {
  ...legacy,
  'order.ts': `import { Seen } from './seen.js';
    import { Line } from './line.js';
    export enum State { Open = 'open' }
    @Seen() export class Order { @Seen() first!: Line; }`,
  'line.ts': `import { Seen } from './seen.js';
    import { Order, State } from './order.js';
    @Seen() export class Line { @Seen() order!: Order; @Seen() state!: State; constructor(order: Order) {} }`,
  'main.ts': `import './order.js';\n${legacy['main.ts']}`,
};

export const standard = {
  'marks.ts': marks,
  'seen.ts': `export const Seen = (type: Function, context: ClassDecoratorContext) => console.log(type.name, context.name);
    export const Wrapped = (type: any): any => class Wrapper extends type {};
    export function Member(_: unknown, context: DecoratorContext) {
      context.addInitializer(function (this: any) { console.log(this.constructor.name, context.name); });
    }`,
  'first.ts': `import { Member, Seen } from './seen.js';
    @Seen export class Table { static self = Table; }
    export class Row { @Member id = 0; static first = new Row(); }`,
  'main.ts': `import { Component, createContext } from './marks.js';
    import * as first from './first.js';
    import { Member, Seen, Wrapped } from './seen.js';
    @Component() @Seen class Table {}
    class Row { @Member save() {} }
    @Wrapped class Replaced {}
    console.log(first.Table.name, first.Row.name, Table.name, new Row().constructor.name, Replaced.name);
    void createContext(Table);`,
};
