import { createRequire } from 'node:module';
import type * as Ast from 'typescript7/ast';
import type * as Sync from 'typescript7/sync';

export type { Ast, Sync };

/** The two modules of TypeScript 7's API. */
export interface NativeModules {
  readonly version: string;
  readonly sync: typeof Sync;
  readonly ast: typeof Ast;
}

/** Loads the API of the TypeScript 7 that has this `package.json`. */
export function loadNativeModules(manifest: string): NativeModules {
  const require = createRequire(manifest);
  // A package reaches its own exports by its own name, under whichever alias it was installed.
  const { name, version } = require(manifest) as { name: string; version: string };
  return { version, sync: require(`${name}/sync`), ast: require(`${name}/ast`) };
}

/** Steps that talk to the compiler's process. Run side by side, they share each trip. */
export type Request<Result> = Sync.APIRequestGenerator<Result>;

/** Bounds both the size of one message and the number of arguments in one call. */
const batchSize = 2000;

/** Makes one request for each item, in as few trips as their steps allow. */
export function inBatches<Item, Result>(
  api: Sync.API,
  items: readonly Item[],
  request: (item: Item) => Request<Result>,
): Result[] {
  const results: Result[] = [];
  for (let start = 0; start < items.length; start += batchSize) {
    results.push(...(api.batch(...items.slice(start, start + batchSize).map((item) => request(item))) as Result[]));
  }
  return results;
}

/** A question whose answers are kept. */
export interface Question<Key, Answer> {
  ask(key: Key): Answer;
  /** In shared trips. Gives only the answers that are new. */
  askAll(keys: readonly Key[]): Answer[];
  /** As a part of another request. */
  steps(key: Key): Request<Answer>;
}

export function question<Key, Answer>(api: Sync.API, request: (key: Key) => Request<Answer>): Question<Key, Answer> {
  const answers = new Map<Key, Answer>();
  function* steps(key: Key): Request<Answer> {
    if (!answers.has(key)) {
      const answer = yield* request(key);
      // Another request in the same batch may have got there first.
      if (!answers.has(key)) answers.set(key, answer);
    }
    return answers.get(key)!;
  }
  return {
    steps,
    ask: (key) => (answers.has(key) ? answers.get(key)! : (api.batch(steps(key))[0] as Answer)),
    askAll: (keys) =>
      inBatches(
        api,
        [...new Set(keys)].filter((key) => !answers.has(key)),
        steps,
      ),
  };
}
