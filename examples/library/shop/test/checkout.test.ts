import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { RateSource } from '@example/rates';
import { Component, Configuration, Import, Replaces, createContext } from 'prewire';
import { Checkout } from '../src/checkout.js';
import { ShopConfig } from '../src/config.js';

/** Takes the place of the library's own `RateSource`. */
@Component()
@Replaces()
class FixedRates implements RateSource {
  calls = 0;

  async rateOf(): Promise<number> {
    this.calls++;
    return 2;
  }
}

@Configuration()
@Import(ShopConfig, FixedRates)
class TestConfig {}

test('a total asks for the rate once', async () => {
  await using app = await createContext(TestConfig);
  assert.equal(await app.get(Checkout).total([100, 200, 300], 'USD'), 1200);
  assert.equal(app.get(FixedRates).calls, 1);
});
