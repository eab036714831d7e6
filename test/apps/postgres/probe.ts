// Stands in a copy of the example, in place of its main.ts, and hands its beans to the tests.
import { Bean, CacheEvict, Component, Configuration, Import, Profile, Replaces, createContext } from 'prewire';
import type { CacheManager, Value } from 'prewire';
import { redisCaches } from 'prewire/redis';
import { Accounts, type Account } from './accounts.js';
import { App } from './app.js';
import { Bank } from './bank.js';
import { Database } from './database.js';
import { Transactional } from './transactions.js';

export { cacheTransaction } from 'prewire/transaction';
export { createTables } from './schema.js';

type Work = () => Promise<unknown>;

@Component()
class Probe {
  constructor(private readonly database: Database) {}

  @Transactional()
  async transaction(work: Work): Promise<unknown> {
    return work();
  }

  @Transactional({ isolation: 'repeatable read', retries: 1 })
  async snapshot(work: Work): Promise<unknown> {
    return work();
  }

  /** As `Accounts.add`, with an eviction for its put. */
  @CacheEvict('accounts', { key: (name) => name })
  @CacheEvict('rankings', { tags: 'balances' })
  async addAndEvict(name: string, amount: number): Promise<Account | undefined> {
    const update = 'UPDATE accounts SET balance = balance + $2 WHERE name = $1 RETURNING *';
    return (await this.database.query<Account>(update, [name, amount]))[0];
  }
}

@Configuration()
@Import(App, Probe)
class Probed {
  /** A busy machine must not look like a fault of Redis, after which other processes may read old entries. */
  @Bean()
  @Profile('redis')
  @Replaces()
  patientRedis(
    url: Value<string, 'redis.url'>,
    prefix: Value<string, 'redis.prefix'>,
    max: Value<number, 'redis.copies'>,
  ): CacheManager {
    return redisCaches({ url, prefix, timeout: '30s', lease: '1m', defaults: { max, ttl: '10m' } });
  }
}

export async function open(profile: 'memory' | 'redis', env: Record<string, string>) {
  const app = await createContext(Probed, { profile, env });
  return {
    accounts: app.get(Accounts),
    bank: app.get(Bank),
    database: app.get(Database),
    probe: app.get(Probe),
    caches: app.get<CacheManager>(),
    close: () => app.close(),
  };
}
