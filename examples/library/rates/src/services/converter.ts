import { Cacheable, Service } from 'prewire';
import type { RateSource } from '../rate-source.js';

@Service()
export class Converter {
  constructor(private readonly source: RateSource) {}

  async fromEuros(cents: number, currency: string): Promise<number> {
    return Math.round(cents * (await this.rateOf(currency)));
  }

  @Cacheable('rates', { ttl: '1h' })
  rateOf(currency: string): Promise<number> {
    return this.source.rateOf(currency);
  }
}
