// Server-sent events: one answer that stays open, and to which the server adds a line whenever it has news.
import type { ServerResponse } from 'node:http';
import { Type } from '@sinclair/typebox';
import type { FastifyReply, FastifyRequest } from 'fastify';

const MEDIA_TYPE = 'text/event-stream';

/** A response emits this when it becomes a stream. For the log and the overload limit, it is answered from then on. */
export const STREAM_OPENED = Symbol('stream opened');

/** For route schemas: a member of an answer's `content`. */
export const EVENT_STREAM = {
  [MEDIA_TYPE]: { schema: Type.String({ description: 'One event with the JSON at once, and one for each change' }) },
};

export const wantsEvents = ({ method, headers }: FastifyRequest): boolean =>
  method === 'GET' && /^text\/event-stream\b/i.test(headers.accept ?? '');

/** Takes the response from Fastify, so that a host app's compression does not hold events back. */
export function openStream(reply: FastifyReply): ServerResponse {
  // nginx collects an answer before it passes it on, unless this header tells it not to.
  reply.type(MEDIA_TYPE).header('x-accel-buffering', 'no').hijack();
  reply.raw.writeHead(200, reply.getHeaders() as Record<string, string>).emit(STREAM_OPENED);
  return reply.raw;
}
