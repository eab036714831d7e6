import { ComponentScan, Configuration } from 'prewire';

/** The whole application: every bean in this folder. */
@Configuration()
@ComponentScan()
export class Shop {}
