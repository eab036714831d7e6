import { ComponentScan, Configuration, EnableCaching } from 'prewire';

export type { RateSource } from './rate-source.js';
export { Converter } from './services/converter.js';

/** Import this to get a `Converter`. */
@Configuration()
@ComponentScan('./services')
@EnableCaching()
export class RatesConfig {}
