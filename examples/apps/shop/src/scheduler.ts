import { Cron } from 'croner';
import type { FastifyInstance } from 'fastify';
import { Component, PreDestroy, defineMarker, type Marked } from 'prewire';

/** Runs a method of a bean at the times that a cron pattern gives. */
export const Scheduled = defineMarker<string, () => void | Promise<void>>();

@Component()
export class Scheduler {
  readonly jobs: readonly Cron[];

  constructor(methods: Marked<typeof Scheduled>[], fastify: FastifyInstance) {
    this.jobs = methods.map(({ options, invoke, method }) => {
      const report = (err: unknown) => fastify.log.error({ err, method }, 'job failed');
      // `protect` skips a turn while the last one is still running.
      return new Cron(options, { protect: true, catch: report }, () => invoke());
    });
  }

  @PreDestroy()
  stop(): void {
    for (const job of this.jobs) job.stop();
  }
}
