/// <reference lib="esnext.disposable" preserve="true" />
import type { Duration } from './cache/duration.js';
import type { Class } from './decorators.js';
import { notCompiled } from './not-compiled.js';
import type { SettingsOptions } from './settings/options.js';

/** Bounds on the sessions that no request is using. */
export interface SessionOptions {
  /** How many are kept; the longest idle ends first. Default: 10,000. */
  readonly max?: number;
  /** How long one is kept. Default: `'30m'`. */
  readonly idle?: Duration;
  /** Hears of a failure to close a session that ended by itself. Default: `console.error`. */
  readonly onError?: (error: Error) => void;
}

/** What `createContext` takes after the configuration class. */
export interface ContextOptions<Profile extends string | undefined = string | undefined> extends SettingsOptions {
  /** Chooses the `@Profile` beans. Its type must be a literal or a union of them: each member gets a checked plan. */
  readonly profile?: Profile;
  readonly sessions?: SessionOptions;
  /** Objects made elsewhere, as beans: named by their property, and matched by its type. The context does not close them. */
  readonly beans?: object;
  /** Objects in place of the beans of these names, which are then never made. Each must fit the sites that it fills. */
  readonly replace?: object;
  /** Starts async beans that do not need each other together, once the processors have started in their order. */
  readonly parallel?: boolean;
}

/** What `runInRequest` takes after the function to run. */
export interface RequestOptions {
  /** The id of the session that the request belongs to. Without one, session beans cannot be used. */
  readonly session?: string;
}

/** A started application. A bean may inject it. The type arguments tell the compiler which plan a look-up is for. */
// oxlint-disable-next-line no-unused-vars -- the compiler reads them from the receiver's type
export interface Context<Root = unknown, Profile = unknown> extends AsyncDisposable {
  /** The bean of a class, of a name, or (with no argument) of the type `T`. Checked at build time. */
  get<T = unknown>(classOrName?: Class<T> | string): T;
  /** Wires an instance of a `@Configurable` class. Returns it, or the wrapper that a processor put around it. */
  autowire<T extends object>(object: T): T;
  /** Runs `work` in a request of its own, and closes the request's beans when it has finished. */
  runInRequest<T>(work: () => T, options?: RequestOptions): Promise<Awaited<T>>;
  /** Closes a session's beans: now, or when its last request has finished. */
  endSession(id: string): Promise<void>;
  /** Closes every bean, in the reverse of creation. Rejects with all that failed. Later calls share the first's result. */
  close(): Promise<void>;
}

/** Starts the beans of a configuration. The compiler replaces this call with the plan. */
export const createContext: <Root, const Profile extends string | undefined = undefined>(
  configuration: Class<Root>,
  options?: ContextOptions<Profile>,
) => Promise<Context<Root, Profile>> = () => notCompiled('createContext()');
