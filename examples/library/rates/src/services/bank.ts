import { Component } from 'prewire';
import type { RateSource } from '../rate-source.js';

const rates: Record<string, number> = { GBP: 0.85, USD: 1.1 };

/** The package does not export this class. Applications get it through the scan. */
@Component()
export class Bank implements RateSource {
  async rateOf(currency: string): Promise<number> {
    console.log(`asking the bank for ${currency}`);
    const rate = rates[currency];
    if (rate === undefined) throw new Error(`The bank has no rate for ${currency}`);
    return rate;
  }
}
