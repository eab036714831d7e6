/** A request that is turned down. Fastify answers with the status and the message. */
export class Refusal extends Error {
  constructor(
    readonly statusCode: 401 | 403 | 404 | 409,
    message: string,
  ) {
    super(message);
  }
}
