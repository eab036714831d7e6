import { AsyncLocalStorage } from 'node:async_hooks';
import pg from 'pg';
import { Component, PreDestroy, type Value } from 'prewire';

export type Isolation = 'read committed' | 'repeatable read' | 'serializable';

/** A pool, whose queries join the transaction that their caller is in. */
@Component()
export class Database {
  readonly #pool: pg.Pool;
  readonly #current = new AsyncLocalStorage<Transaction>();

  constructor(url: Value<string, 'database.url'>, connections: Value<number, 'database.connections:10'>) {
    this.#pool = new pg.Pool({ connectionString: url, max: connections, connectionTimeoutMillis: 30_000 });
    // A lost connection is an 'error' event, which ends the process unless something listens.
    this.#pool.on('error', (error) => console.error(`An idle database connection was lost: ${error.message}`));
    // While it is in use, its queries fail with the error too.
    this.#pool.on('connect', (client) => client.on('error', () => {}));
  }

  get isInTransaction(): boolean {
    return this.#current.getStore() !== undefined;
  }

  async query<Row extends pg.QueryResultRow>(text: string, values?: unknown[]): Promise<Row[]> {
    const transaction = this.#current.getStore();
    const { rows } = transaction
      ? await transaction.inTurn(() => transaction.client.query<Row>(text, values))
      : await this.#pool.query<Row>(text, values);
    return rows;
  }

  /**
   * Resolves only if the work was committed; inside another transaction, if its savepoint was kept. This is what
   * `@Transactional` calls. To call it by hand, write `cacheTransaction(() => database.transaction(work))`.
   */
  async transaction<T>(work: () => T | Promise<T>, isolation?: Isolation): Promise<T> {
    const outer = this.#current.getStore();
    if (!outer) return this.#outermost(work, isolation);
    if (isolation && isolation !== outer.isolation) {
      throw new Error(`A ${isolation} transaction cannot be nested in one that did not ask for that isolation`);
    }
    return outer.inTurn(() => this.#nested(work, outer));
  }

  @PreDestroy()
  close(): Promise<void> {
    return this.#pool.end();
  }

  async #outermost<T>(work: () => T | Promise<T>, isolation: Isolation | undefined): Promise<T> {
    const client = await this.#pool.connect();
    let isBroken = false;
    try {
      await client.query(isolation ? `BEGIN ISOLATION LEVEL ${isolation}` : 'BEGIN');
      const result = await this.#run(work, new Transaction(client, isolation, 0));
      // After a failed query, PostgreSQL answers COMMIT by rolling back, with no error.
      const { command } = await client.query('COMMIT');
      if (command !== 'COMMIT') throw new Error('The transaction was rolled back, since one of its queries had failed');
      return result;
    } catch (error) {
      await client.query('ROLLBACK').catch(() => (isBroken = true));
      throw error;
    } finally {
      client.release(isBroken);
    }
  }

  async #nested<T>(work: () => T | Promise<T>, { client, isolation, depth }: Transaction): Promise<T> {
    const savepoint = `nested_${depth}`;
    await client.query(`SAVEPOINT ${savepoint}`);
    try {
      const result = await this.#run(work, new Transaction(client, isolation, depth + 1));
      await client.query(`RELEASE ${savepoint}`);
      return result;
    } catch (error) {
      // If this fails too, the outer transaction cannot commit.
      await client.query(`ROLLBACK TO ${savepoint}; RELEASE ${savepoint}`).catch(() => {});
      throw error;
    }
  }

  async #run<T>(work: () => T | Promise<T>, transaction: Transaction): Promise<T> {
    try {
      return await this.#current.run(transaction, work);
    } finally {
      await transaction.close();
    }
  }
}

/** A transaction, or a savepoint in one. */
class Transaction {
  #last: Promise<unknown> = Promise.resolve();
  #isOpen = true;

  constructor(
    readonly client: pg.PoolClient,
    readonly isolation: Isolation | undefined,
    readonly depth: number,
  ) {}

  /** Queries and nested transactions take turns, or a rollback to a savepoint would undo its neighbours' work too. */
  inTurn<T>(step: () => Promise<T>): Promise<T> {
    // What is left of a failed `Promise.all` must not write on its own, or on a connection that another has by now.
    if (!this.#isOpen) return Promise.reject(new Error('The transaction has ended. Await all that is started in it.'));
    const result = this.#last.then(step);
    this.#last = result.catch(() => {});
    return result;
  }

  /** Takes no more steps, and waits for those that it has. */
  close(): Promise<unknown> {
    this.#isOpen = false;
    return this.#last;
  }
}
