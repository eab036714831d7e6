import type { Abstract, DynamicModule, ModuleMetadata } from '@nestjs/common';
import type { ContextOptions } from '../context.js';
import type { Class } from '../decorators.js';
import { notCompiled } from '../not-compiled.js';

/** What `PrewireModule.forRoot` takes after the configuration class: the options of `createContext`, and these. */
export interface PrewireModuleOptions<
  Profile extends string | undefined = string | undefined,
> extends ContextOptions<Profile> {
  /** Nest's singleton providers that beans may inject, as a list of their classes. The context does not close them. */
  readonly inject?: readonly Abstract<unknown>[];
  /** The modules that export those providers, unless they are global. */
  readonly imports?: ModuleMetadata['imports'];
  /** Gives the id of a request's session, for session beans. It gets Express's request, or on Fastify the raw one. */
  session?(request: any): string | undefined;
}

/** The NestJS module that holds a context. */
export interface PrewireModule {
  /**
   * A global module with the beans of a configuration, which also applies the annotations on Nest's own classes. The
   * compiler replaces this call with the plan.
   */
  readonly forRoot: <Root, const Profile extends string | undefined = undefined>(
    configuration: Class<Root>,
    options?: PrewireModuleOptions<Profile>,
  ) => Promise<DynamicModule>;
}

/** Goes among the `imports` of a NestJS application's root module, as `PrewireModule.forRoot(Beans)`. */
export const PrewireModule: PrewireModule = { forRoot: () => notCompiled('PrewireModule.forRoot()') };
