import { build, isCheckout } from './checkout.js';

if (isCheckout) build();
