import { Converter } from '@example/rates';
import { Service } from 'prewire';

@Service()
export class Checkout {
  constructor(private readonly converter: Converter) {}

  /** The sum, in cents of the currency, of prices in euro cents. */
  async total(prices: readonly number[], currency: string): Promise<number> {
    let sum = 0;
    for (const price of prices) sum += await this.converter.fromEuros(price, currency);
    return sum;
  }
}
