import { Cacheable } from 'prewire';

export class Users {
  @Cacheable('a', { ttl: 100 })
  find(): void {}
}
