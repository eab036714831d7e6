import { createContext } from 'prewire';
import { Checkout } from './checkout.js';
import { ShopConfig } from './config.js';

await using app = await createContext(ShopConfig);
console.log('total:', await app.get(Checkout).total([1000, 250, 4000], 'USD'));
