import type { INestApplication, Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';

/** Starts an application on the platform that the command line names. */
export async function serve(module: Type): Promise<[app: INestApplication, url: string]> {
  const options = { logger: ['error' as const], forceCloseConnections: true };
  const app: INestApplication = process.argv.includes('fastify')
    ? await NestFactory.create(module, new FastifyAdapter({ forceCloseConnections: true }), options)
    : await NestFactory.create(module, options);
  app.setGlobalPrefix('api');
  await app.listen(0, '127.0.0.1');
  return [app, `${await app.getUrl()}/api`];
}
