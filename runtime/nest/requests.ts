import type { NestInterceptor } from '@nestjs/common';
import type { ServerResponse } from 'node:http';
import { finished } from 'node:stream';
import { finalize } from 'rxjs';
import type { Host } from './host.js';
import type { PrewireModuleOptions } from './index.js';

type Middleware = (request: unknown, response: ServerResponse, next: (error?: unknown) => void) => void;

/** Opens a request of the context for each HTTP request, until its response has been sent or its client has gone. */
export function openRequests({ run }: Host, options: PrewireModuleOptions): Middleware {
  const report = options.sessions?.onError ?? console.error;
  return (request, response, next) => {
    let hasBegun = false;
    const respond = () =>
      new Promise<void>((resolve) => {
        hasBegun = true;
        finished(response, () => resolve());
        next();
      });
    run.context
      .runInRequest(respond, { session: options.session?.(request) })
      .catch((error: Error) => (hasBegun ? report(error) : next(error)));
  };
}

/** A handler goes on after its client has gone, and its request's beans stay open for it. */
export function holdRequests(host: Host): NestInterceptor {
  return {
    intercept(_context, next) {
      const release = host.run.hold();
      return next.handle().pipe(finalize(release));
    },
  };
}
