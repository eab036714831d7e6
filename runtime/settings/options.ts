import type { Source } from './source.js';

/** Where `@Value` and `Value<T, key>` settings come from. `properties` win over `env`, and `env` over `files`. */
export interface SettingsOptions {
  /** Settings given in code, nested (`{ db: { port: 5432 } }`) or dotted (`{ 'db.port': 5432 }`). */
  readonly properties?: object;
  /** The environment, in which `db.port` is `DB_PORT`. The default is `process.env`; `{}` shuts it out. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Files from `prewire/settings/env`, `/json` and `/yaml`. A later file wins over an earlier one. */
  readonly files?: readonly SettingsFile[];
}

/** A file of settings, as made by `envFile`, `jsonFile` or `yamlFile`. Its members are for Prewire's own use. */
export interface SettingsFile {
  /** Reads the file afresh. A fault is a sentence that quotes none of its text; a missing optional file is nothing. */
  readonly '~read': () => Promise<Source | { readonly fault: string } | undefined>;
}

/** Options of `envFile`, `jsonFile` and `yamlFile`. */
export interface SettingsFileOptions {
  /** Start without the file if it does not exist. A file that exists must still be readable and well formed. */
  readonly optional?: boolean;
}
