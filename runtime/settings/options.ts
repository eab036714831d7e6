/** Where `@Value` and `Value<T, key>` settings come from. `properties` win over `env`, and `env` over `files`. */
export interface SettingsOptions {
  /** Settings given in code, nested (`{ db: { port: 5432 } }`) or dotted (`{ 'db.port': 5432 }`). */
  readonly properties?: object;
  /** The environment, in which `db.port` is `DB_PORT`. The default is `process.env`; `{}` shuts it out. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Files from `prewire/settings/env`, `/json` and `/yaml`. A later file wins over an earlier one. */
  readonly files?: readonly SettingsFile[];
}

/** A file of settings, as made by `envFile`, `jsonFile` or `yamlFile`. It is read afresh at each start. */
export interface SettingsFile {
  /** The path, as messages show it. */
  readonly name: string;
  /** @internal */
  read(): Promise<unknown>;
}
