// Keys of class instances: those of real libraries, and those whose state a compiler has moved out of sight.
import { createHash } from 'node:crypto';
import { Decimal128, Long, ObjectId, UUID } from 'bson';
import dayjs from 'dayjs';
import utc from 'dayjs/plugin/utc.js';
import Decimal from 'decimal.js';
import * as esbuild from 'esbuild';
import { DateTime, Duration, Interval } from 'luxon';
import ts from 'typescript';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { hashIn } from '../../dist/runtime/cache/keys/size.js';
import { keyFromText, Keys, keyText } from '../../dist/runtime/cache/keys/keys.js';
import { root } from '../support/files.js';

dayjs.extend(utc);

/** Each row holds equal values, and no two rows are equal. */
function assertRows(rows) {
  const keys = new Keys();
  const found = rows.map((row) => [...new Set(row.map((value) => keys.of(value, 'test')))]);
  for (const row of found) assert.is(row.length, 1, row.join('\n'));
  assert.is(new Set(found.flat()).size, rows.length);
}

test('decimals compare by value, and by the settings of their class', () => {
  const Rough = Decimal.clone({ precision: 2 });
  assertRows([
    [new Decimal('1.5'), new Decimal(1.5), new Decimal('1.50'), new Decimal(3).div(2)],
    [new Decimal('15')],
    [new Decimal('-1.5')],
    [new Decimal('1.500000000000000000000000001')],
    [new Decimal(NaN), new Decimal(0).div(0)],
    [new Decimal(Infinity)],
    [new Rough('1.5'), new Rough(1.5)],
    [{ price: new Decimal(2) }, { price: new Decimal(1).plus(1) }],
  ]);
});

test("bson's values compare by value", () => {
  const [a, b] = ['a', 'b'].map((digit) => digit.repeat(24));
  const uuid = '1b903370-0d4c-4132-99fc-db124d0e5361';
  assertRows([
    [new ObjectId(a), ObjectId.createFromHexString(a), new ObjectId(new Uint8Array(12).fill(0xaa))],
    [new ObjectId(b), new ObjectId(new ObjectId(b))],
    [a],
    [new UUID(uuid), new UUID(uuid)],
    [Long.fromInt(4), Long.fromString('4')],
    [Decimal128.fromString('4')],
  ]);
});

test('dates compare by value, whatever has been asked of them', () => {
  const at = (iso, options) => DateTime.fromISO(iso, { zone: 'Europe/Paris', locale: 'fr', ...options });
  const used = at('2020-01-01T00:00Z');
  assert.equal([used.toFormat('cccc LLLL'), used.weekNumber, used.localWeekNumber], ['mercredi janvier', 1, 1]);
  const day = Duration.fromObject({ days: 1 });
  day.toHuman();
  assertRows([
    [at('2020-01-01T00:00Z'), at('2020-01-01T01:00+01:00'), used, used.plus(1).minus(1)],
    [at('2020-01-01T00:00:00.001Z')],
    [at('2020-01-01T00:00Z', { zone: 'Asia/Tokyo' })],
    [at('2020-01-01T00:00Z', { locale: 'de' })],
    [DateTime.fromMillis(0), DateTime.fromISO('1970-01-01T00:00Z'), DateTime.fromJSDate(new Date(0))],
    [day, Duration.fromISO('P1D')],
    [Interval.after(used, day), Interval.after(at('2020-01-01T00:00Z'), { days: 1 })],
    [dayjs(0), dayjs(new Date(0)), dayjs(0).clone(), dayjs(1000).subtract(1, 'second')],
    [dayjs(1)],
    [dayjs.utc(0), dayjs(0).utc()],
  ]);
});

test('fields that are not enumerable count, and so do those of a subclass of Array', () => {
  const hide = (object, value) => Object.defineProperty(object, 'id', { value });
  class Row {
    table = 'users';
  }
  class Page extends Array {}
  const page = (number) => Object.assign(Page.of('a'), { number });
  assertRows([
    [{}],
    [hide({}, 1), hide({}, 1)],
    [hide({}, 2)],
    [new Row()],
    [hide(new Row(), 1)],
    [hide(new Row(), 2)],
  ]);
  assertRows([[page(1), page(1)], [page(2)]]);
});

const classes = `
  const noted = (_value: unknown, _context: unknown) => {};
  const secrets = new WeakMap<object, number>();
  const memos = new WeakMap<object, number>();
  function prepare(_object: object, _value: unknown) {}
  class Base { #id: number; constructor(id: number) { this.#id = id; } toString() { return String(this.#id); } }
  class Getter { kind = 'id'; #id: number; constructor(id: number) { this.#id = id; } get id() { return this.#id; } }
  class Initialised { #id = 0; constructor(id: number) { this.#id += id; } static read(of: Initialised) { return of.#id; } }
  class Called { #id = Math.random.bind(Math); next() { return this.#id(); } }
  class Derived extends Base { kind = 'id'; }
  class Accessor { accessor id = 0; constructor(id: number) { this.id = id; } }
  class DecoratedAccessor { kind = 'id'; @noted accessor id = 0; }
  @noted class Decorated { #id: number; constructor({ id = 0 } = {}) { this.#id = id; } @noted get id() { return this.#id; } }
  class InWeakMap { constructor(id: number) { secrets.set(this, id); } read() { return secrets.get(this); } }
  class SetLater { get id() { return secrets.get(this)!; } set id(id: number) { secrets.set(this, id); } }
  class Checked { #id: number; constructor(id: number) { if (!id) throw new Error(); this.#id = id; } read() { return this.#id; } }
  export const hidden = { Checked, Base, Getter, Initialised, Called, Derived, Accessor, DecoratedAccessor, Decorated, InWeakMap, SetLater };

  class PrivateMethod { constructor(public id: number) {} #twice() { return 2 * this.id; } read() { return this.#twice(); } }
  class PrivateStatic { static #made = 0; constructor(public id: number) { PrivateStatic.#made++; } }
  class Computed { constructor(private _id: number) {} get id() { return this._id; } set id(id: number) { this._id = id; } }
  class Memoised { constructor(public id: number) {} get twice() { if (!memos.has(this)) memos.set(this, 2 * this.id); return memos.get(this); } }
  class Helped { constructor(public id: number) { prepare(this, id); } again(id: number) { prepare(this, id); } }
  class Coloured { colour = '{ #fff; }'; constructor(public id: number) {} }
  @noted class Marked { @noted id: number; constructor(id: number) { this.id = id; } @noted read() { return this.id; } }
  export const open = { PrivateMethod, PrivateStatic, Computed, Memoised, Helped, Coloured, Marked };
`;

const byTsc = (target) => ts.transpile(classes, { target, module: 'esnext' });
const byEsbuild = (text, options) => esbuild.transformSync(text, { loader: 'ts', format: 'esm', ...options }).code;
const compilers = ['es2020', 'es2022'].flatMap((target) => [
  [`tsc for ${target}`, () => byTsc(target)],
  [`tsc for ${target}, minified`, () => byEsbuild(byTsc(target), { minify: true })],
  [`esbuild for ${target}`, () => byEsbuild(classes, { target })],
  [`esbuild for ${target}, minified`, () => byEsbuild(classes, { target, minify: true })],
]);

for (const [compiler, compile] of compilers) {
  test(`hidden state is refused, and no other class is, after ${compiler}`, async () => {
    const { hidden, open } = await import(`data:text/javascript,${encodeURIComponent(compile())}`);
    const keys = new Keys();
    for (const [name, Class] of Object.entries(hidden)) {
      assert.throws(() => keys.of(new Class(1), 'test'), /fields cannot be compared/, name);
    }
    assertRows(Object.values(open).flatMap((Class) => [[new Class(1), new Class(1)], [new Class(2)]]));
  });
}

test('the libraries still compare by value once they are bundled and minified', async () => {
  const contents = `
    import { ObjectId } from 'bson'; import dayjs from 'dayjs'; import Decimal from 'decimal.js'; import { DateTime } from 'luxon';
    export const makers = [(n) => new ObjectId(String(n).repeat(24)), (n) => dayjs(n), (n) => new Decimal(n), (n) => DateTime.fromMillis(n)];`;
  const stdin = { contents, resolveDir: root };
  const [{ text }] = esbuild.buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles;
  const { makers } = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  assertRows(makers.flatMap((make) => [[make(1), make(1)], [make(2)]]));
});

test('the text of a key is what the first release stored', () => {
  class Point {
    x = 1;
    get twice() {
      return 2 * this.x;
    }
  }
  const locale =
    'C6"Locale:{8"eraCache{},17"fastNumbersCachednull,4"intl5"en-US,6"locale5"en-US,13"meridiemCachenull,' +
    '11"monthsCache{6"format{},10"standalone{},},15"numberingSystemnull,14"outputCalendarnull,15"specifiedLocale5"en-US,' +
    '12"weekSettingsnull,13"weekdaysCache{6"format{},10"standalone{},},}';
  const released = [
    [new Point(), '~C5"Point:{1"x1,}'],
    [{ b: [new Date(5), {}], a: Uint8Array.of(0, 171) }, '~{1"aC10"Uint8Array:<00ab>,1"b[D5,{}],}'],
    [new ObjectId('a'.repeat(24)), '~C8"ObjectId:{6"bufferC6"Buffer:<aaaaaaaaaaaaaaaaaaaaaaaa>,}'],
    [
      DateTime.utc(2020, { locale: 'en-US' }),
      '~C8"DateTime:{5"_zoneC15"FixedOffsetZone:{5"fixed0,},1"c{3"day1,4"hour0,11"millisecond0,6"minute0,5"month1,' +
        `6"second0,4"year2020,},7"invalidnull,15"isLuxonDateTimetrue,3"loc${locale},13"localWeekDatanull,1"o0,` +
        '2"ts1577836800000,8"weekDatanull,}',
    ],
  ];
  for (const [value, text] of released) assert.is(new Keys().of(value, 'test'), text);
});

test('a key of more than 8,192 characters is kept as the hash of its text', () => {
  const keys = new Keys();
  const long = 'a'.repeat(8193);
  const bytes = new Uint8Array(10_000).fill(1);
  assert.is(keys.of(long.slice(1), 'test'), long.slice(1));
  for (const [value, text] of [
    [long, long],
    [`~${long}`, `~8194"~${long}`],
    [[long], `~[8193"${long}]`],
    [bytes, `~C10"Uint8Array:<${'01'.repeat(10_000)}>`],
  ]) {
    const key = keys.of(value, 'test');
    assert.is(hashIn(key), createHash('sha256').update(text, 'utf16le').digest('base64url'));
    assert.is(keyFromText(text), key);
    assert.is(keyFromText(keyText(key)), key);
    assert.is(hashIn(keys.of(key, 'test')), undefined);
  }
  assertRows([[long + 'a', `a${long}`], [long + 'b']]);
});

test('a key of more than 100 million characters is refused', () => {
  const million = 'a'.repeat(1_000_000);
  for (const value of [Array(101).fill(million), new Uint8Array(50_000_001), million.repeat(101)]) {
    assert.throws(() => new Keys().of(value, 'Files.read'), /key of Files.read holds more than 100 million characters/);
  }
});

test.run();
