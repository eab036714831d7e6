import type { CacheList } from './changes/cache-list.js';
import type { Link } from './link/link.js';

/** What the caches of one manager share. */
export interface Fleet {
  readonly link: Link;
  readonly list: CacheList;
  readonly prefix: string;
  readonly lease: number;
  readonly memoryTtl: number;
  readonly maxValueSize: number;
  /** Has `close` wait for some work. */
  track<T>(work: Promise<T>): Promise<T>;
  /** An eviction has been added to a backlog. */
  deferred(): void;
}
