import type { InitializeHook, LoadFnOutput, LoadHook, ResolveHook } from 'node:module';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type { CompilerOptions } from '../project/project.js';
import { resolveAfterFailure, resolveFromSource, typeScriptPath } from './resolve-hook.js';

/** Asks the main thread, which holds the project, for a file. */
export interface LoadRequest {
  readonly file: string;
  readonly reply: MessagePort;
}

export type LoadReply =
  { readonly output: LoadFnOutput; readonly options: CompilerOptions } | { readonly error: unknown };

/**
 * Module hooks for Node before 22.15, which runs them on a thread of their own. Node hands over their data through
 * `initialize` alone, so it has to be kept here. Resolving never asks the main thread, which `import.meta.resolve` blocks.
 */
const thread: { port?: MessagePort; options: CompilerOptions } = { options: {} };

export const initialize: InitializeHook<MessagePort> = (port) => {
  thread.port = port;
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return resolveFromSource(specifier, context, thread.options) ?? (await next(specifier, context));
  } catch (error) {
    return resolveAfterFailure(error);
  }
};

export const load: LoadHook = async (url, context, next) => {
  const file = typeScriptPath(url);
  if (!file) return next(url, context);
  const { port1, port2 } = new MessageChannel();
  thread.port!.postMessage({ file, reply: port2 } satisfies LoadRequest, [port2]);
  const reply = await new Promise<LoadReply>((receive) => port1.once('message', receive));
  port1.close();
  if ('error' in reply) throw reply.error;
  thread.options = reply.options;
  return reply.output;
};
