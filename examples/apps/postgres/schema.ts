/** A payment's reference is checked only at the commit, which lets the example show a commit that fails. */
export const createTables = `
  CREATE TABLE accounts (name text PRIMARY KEY, balance integer NOT NULL CHECK (balance >= 0));
  CREATE TABLE payments (reference text NOT NULL UNIQUE DEFERRABLE INITIALLY DEFERRED, amount integer NOT NULL);
`;

export const dropTables = 'DROP TABLE accounts, payments';
