import { metrics, ValueType, type Attributes, type BatchObservableCallback, type Meter } from '@opentelemetry/api';
import type { CacheManager, CacheStats } from '../cache/manager.js';

/** What `observeCaches` takes. */
export interface ObserveCachesOptions {
  /** By default, the meter `prewire` of the global provider, which must be registered by now. */
  readonly meter?: Meter;
  /** Added to every measurement, for instance to tell two managers apart. */
  readonly attributes?: Attributes;
}

const COUNTERS: Readonly<Record<keyof CacheStats, readonly [unit: string, description: string]>> = {
  hits: ['{lookup}', 'Look-ups that found a value'],
  misses: ['{lookup}', 'Look-ups that found no value'],
  loads: ['{load}', 'Runs of a method to fill an entry'],
  puts: ['{put}', 'Entries written by a put'],
  evictions: ['{eviction}', 'Evictions asked for'],
  overflows: ['{entry}', 'Entries dropped from memory for room'],
  errors: ['{error}', 'Failed loads, reads and writes'],
};

/**
 * Exports the counters of a manager's caches as OpenTelemetry metrics: `prewire.cache.hits` and so on, with the
 * attribute `cache.name`. They are read when metrics are collected, so calls pay nothing.
 *
 * @returns A function that ends the export.
 */
export function observeCaches(
  manager: CacheManager,
  { meter = metrics.getMeter('prewire'), attributes }: ObserveCachesOptions = {},
): () => void {
  const counters = Object.entries(COUNTERS).map(([stat, [unit, description]]) => ({
    stat: stat as keyof CacheStats,
    instrument: meter.createObservableCounter(`prewire.cache.${stat}`, { unit, description, valueType: ValueType.INT }),
  }));
  const instruments = counters.map(({ instrument }) => instrument);
  const collect: BatchObservableCallback = (result) => {
    for (const name of manager.getCacheNames()) {
      const stats = manager.getCache(name).stats();
      const labels = { ...attributes, 'cache.name': name };
      for (const { stat, instrument } of counters) result.observe(instrument, stats[stat], labels);
    }
  };
  meter.addBatchObservableCallback(collect, instruments);
  return () => meter.removeBatchObservableCallback(collect, instruments);
}
