import { createHash } from 'node:crypto';
import { Component, type Value } from 'prewire';

export type Role = 'admin' | 'customer';

export interface Account {
  readonly name: string;
  readonly role: Role;
}

export interface Accounts {
  byToken(token: string): Account | undefined;
}

/** Accounts from the settings, as lists of `name:token`. This is the bean to swap for an identity provider. */
@Component()
export class ConfiguredAccounts implements Accounts {
  readonly #byDigest = new Map<string, Account>();

  constructor(admins: Value<string[], 'shop.admins'>, customers: Value<string[], 'shop.customers'> = []) {
    for (const entry of admins) this.#add(entry, 'admin');
    for (const entry of customers) this.#add(entry, 'customer');
  }

  byToken(token: string): Account | undefined {
    return this.#byDigest.get(digest(token));
  }

  #add(entry: string, role: Role): void {
    const [, name, token] = /^([^:]+):(.+)$/.exec(entry) ?? [];
    if (!name || !token) throw new Error(`Write each of shop.${role}s as name:token`);
    this.#byDigest.set(digest(token), { name, role });
  }
}

/** Comparing digests takes a time that says nothing about a token. */
function digest(token: string): string {
  return createHash('sha256').update(token).digest('base64');
}
