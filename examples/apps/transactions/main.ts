import Database from 'better-sqlite3';
import { Bean, ComponentScan, Configuration, EnableCaching, createContext } from 'prewire';
import { Accounts } from './accounts.js';
import { Bank } from './bank.js';

@Configuration()
@ComponentScan()
@EnableCaching()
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
const accounts = app.get(Accounts);
const balances = () =>
  `ada ${accounts.balance('ada')}, bob ${accounts.balance('bob')} (rows read so far: ${accounts.reads})`;

console.log(`before: ${balances()}`);
const outcomes = app.get(Bank).payAll([
  { from: 'ada', to: 'bob', amount: 30 },
  { from: 'bob', to: 'ada', amount: 5 },
  { from: 'ada', to: 'bob', amount: 500 },
]);
for (const outcome of outcomes) console.log(outcome);
console.log(`after: ${balances()}`);

await app.close();
