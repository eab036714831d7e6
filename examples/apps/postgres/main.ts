import { createContext } from 'prewire';
import { Accounts } from './accounts.js';
import { App } from './app.js';
import { Bank } from './bank.js';
import { Database } from './database.js';
import { createTables, dropTables } from './schema.js';

const app = await createContext(App, { profile: process.argv.includes('--redis') ? 'redis' : 'memory' });
const [database, accounts, bank] = [app.get(Database), app.get(Accounts), app.get(Bank)];

/** Prints how some work ended, and what the cached reader gives after it. */
async function show(title: string, work: Promise<unknown>): Promise<void> {
  const outcome = await work.then(
    () => 'done',
    (error: Error) => error.message,
  );
  const balances = (await accounts.findAll(['ada', 'bob'])).map(({ name, balance }) => `${name} ${balance}`);
  console.log(`${title}: ${outcome}\n  ${balances.join(', ')}`);
}

const payment = (reference: string, amount: number) => ({ reference, from: 'ada', to: 'bob', amount });

// This fails if the tables exist, so only those that it has made are dropped.
await database.query(createTables);
try {
  await accounts.open({ name: 'ada', balance: 100 });
  await accounts.open({ name: 'bob', balance: 0 });
  await show('a payment', bank.pay(payment('rent', 30)));
  await show('an overdraft', bank.pay(payment('yacht', 500)));
  await show('a commit that fails', bank.pay(payment('rent', 30)));
  await show('an overdraft among three', bank.payAll([payment('tea', 5), payment('yacht', 500), payment('pot', 20)]));
} finally {
  await database.query(dropTables);
  await app.close();
}
