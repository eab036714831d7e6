import type { DeclarationId, Span } from './types.js';

/** `TheClass.prototype.method.call(object)`, or `apply` or `bind`, for an object other than `this`. */
export interface BodyCall {
  readonly id: DeclarationId;
  readonly method: string;
  readonly span: Span;
}
