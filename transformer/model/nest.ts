import type { ClassMention } from './declarations.js';
import type { DeclarationId, Span } from './types.js';

/** What Nest is asked for by one parameter or property. */
export interface NestNeed {
  readonly span: Span;
  /** Absent for a property. */
  readonly position?: number;
  /** Where the token is a class. */
  readonly token?: ClassMention;
  /** Whether a decorator names the token. */
  readonly isMarked: boolean;
  /** Whether the token is the request, or that of a provider which is declared for each request. */
  readonly isPerRequest: boolean;
}

/** A class of the source, as Nest's injector sees it. */
export interface NestClass {
  /** Whether a decorator of Nest's says that Nest makes it. */
  readonly isDeclared: boolean;
  readonly scope: 'singleton' | 'prototype' | 'request';
  /** Those of its own constructor and properties. */
  readonly needs: readonly NestNeed[];
}

/** A place that names a class as a value. */
export interface NestMention extends ClassMention {
  /**
   * `listed` among `providers` or `controllers`, or as `useClass`; `provided` as a provider's token; `made` with `new`;
   * `asked` for as a token; or `passed` to other code, which may give it to Nest.
   */
  readonly use: 'listed' | 'provided' | 'made' | 'asked' | 'passed';
  /** That of the provider which lists it, where that gives one. */
  readonly scope?: NestClass['scope'];
}

/** What the source says to NestJS. */
export interface NestFacts {
  readonly classes: ReadonlyMap<DeclarationId, NestClass>;
  readonly mentions: readonly NestMention[];
}

/** The methods that Nest calls by their names. */
export const NEST_HOOKS: readonly string[] = [
  'onModuleInit',
  'onApplicationBootstrap',
  'onModuleDestroy',
  'beforeApplicationShutdown',
  'onApplicationShutdown',
];
