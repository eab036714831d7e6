import { Bean, Configuration, EnableCaching, Profile, memoryCaches, type CacheManager, type Value } from 'prewire';
import { redisCaches } from 'prewire/redis';

const caches = {
  products: { max: 5000, ttl: '10m' },
  listings: { max: 100, ttl: '1m' },
} as const;

@Configuration()
@EnableCaching()
export class Caches {
  @Bean()
  @Profile('!redis')
  inMemory(): CacheManager {
    return memoryCaches({ caches });
  }

  /** For several processes: what one evicts, all lose. */
  @Bean()
  @Profile('redis')
  onRedis(url: Value<string, 'redis.url'>): CacheManager {
    return redisCaches({ url, prefix: 'shop', caches });
  }
}
