import { Bean, ComponentScan, Configuration, EnableCaching, Profile, memoryCaches } from 'prewire';
import type { CacheManager, Value } from 'prewire';
import { redisCaches } from 'prewire/redis';

const caches = {
  accounts: { max: 5000, ttl: '10m' },
  rankings: { max: 100, ttl: '1m' },
} as const;

/** The whole application: every bean in this folder. */
@Configuration()
@ComponentScan()
@EnableCaching()
export class App {
  @Bean()
  @Profile('!redis')
  inMemory(): CacheManager {
    return memoryCaches({ caches });
  }

  @Bean()
  @Profile('redis')
  onRedis(url: Value<string, 'redis.url'>): CacheManager {
    return redisCaches({ url, prefix: 'bank', caches });
  }
}
