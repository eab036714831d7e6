import { PreDestroy, Service, type Value } from 'prewire';
import { Database } from './database.js';

/** A service that has moved to Prewire. It is in no module, and injects one of Nest's providers. */
@Service()
export class Report {
  constructor(
    private readonly database: Database,
    private readonly shop: Value<string, 'shop.name:Harbour Books'>,
  ) {}

  summary(): string {
    return `${this.shop}, queries: ${this.database.queries}`;
  }

  @PreDestroy()
  print(): void {
    console.log(`Closing ${this.summary()}`);
  }
}
