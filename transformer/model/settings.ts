/** The type that a setting's text is converted to. */
export type SettingType =
  | { readonly kind: 'string' | 'number' | 'boolean' | 'bigint' }
  /** A union of literals, or an enum. */
  | { readonly kind: 'choice'; readonly values: readonly (string | number | boolean)[] }
  | { readonly kind: 'list'; readonly element: SettingType };

/** What one `@Value` or `Value<T, key>` site asks for. */
export interface Setting {
  readonly key: string;
  readonly type: SettingType;
  /** The text after the first colon of `'db.port:5432'`. */
  readonly fallback?: string;
}
