import type { SettingField, SettingType } from '../../runtime/settings/convert.js';

export type { SettingField, SettingType };

/** What one `@Value` or `Value<T, key>` site asks for. */
export interface Setting {
  readonly key: string;
  readonly type: SettingType;
  /** The text after the first colon of `'db.port:5432'`. */
  readonly fallback?: string;
}
