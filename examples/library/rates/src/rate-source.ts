/** Where exchange rates come from. */
export interface RateSource {
  /** How much of a currency one euro buys. */
  rateOf(currency: string): Promise<number>;
}
