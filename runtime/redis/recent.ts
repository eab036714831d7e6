import { LRUCache } from 'lru-cache';

/** A map that forgets the least recently used beyond `max`, and what was set `life` milliseconds ago, unless that is 0. */
export function recent<Key extends {}, Value extends {}>(max: number, life: number): LRUCache<Key, Value> {
  // Not `max`, which would allocate all the room at once. At any other resolution, reading sets a timer.
  return new LRUCache({ maxSize: max, sizeCalculation: () => 1, ttl: life, ttlResolution: 0 });
}
