import { RatesConfig } from '@example/rates';
import { Configuration, Import } from 'prewire';
import { Checkout } from './checkout.js';

@Configuration()
@Import(RatesConfig, Checkout)
export class ShopConfig {}
