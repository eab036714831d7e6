import Database from 'better-sqlite3';
import { Bean, ComponentScan, Configuration, createContext } from 'prewire';
import { Bank } from './bank.js';

@Configuration()
@ComponentScan()
class AppConfig {
  @Bean({ destroyMethod: 'close' })
  database(): Database.Database {
    return new Database(':memory:').exec(`
      CREATE TABLE accounts (name TEXT PRIMARY KEY, balance INTEGER NOT NULL CHECK (balance >= 0));
      INSERT INTO accounts VALUES ('ada', 100), ('bob', 0);
    `);
  }
}

const app = await createContext(AppConfig);
const bank = app.get(Bank);

console.log(`before: ${bank.balances()}`);
const outcomes = bank.payAll([
  { from: 'ada', to: 'bob', amount: 30 },
  { from: 'ada', to: 'bob', amount: 500 },
  { from: 'bob', to: 'ada', amount: 5 },
]);
for (const outcome of outcomes) console.log(outcome);
console.log(`after: ${bank.balances()}`);

await app.close();
