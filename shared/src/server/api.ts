// The conventions of every route: how bodies are read and checked, and how errors are answered.
import { STATUS_CODES } from 'node:http';
import type { TypeBoxTypeProvider } from '@fastify/type-provider-typebox';
import { type TSchema, Type } from '@sinclair/typebox';
import { TypeCompiler } from '@sinclair/typebox/compiler';
import type {
  FastifyBaseLogger,
  FastifyError,
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  FastifySchemaCompiler,
  FastifyServerOptions,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from 'fastify';
import { explain } from '../protocol/explain.js';
import { MAX_SUBJECT_LENGTH } from '../protocol/messages.js';
import { Problem, ProblemBody } from '../protocol/problem.js';
import { decodeText } from '../text.js';

export type Api = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  TypeBoxTypeProvider
>;

export const JWT = 'application/jwt';
export const PROBLEM_JSON = 'application/problem+json';
const MAX_BODY_BYTES = 32 * 1024;

/** Why a request failed, for its log line. */
export const failures = new WeakMap<FastifyRequest, unknown>();

const compileValidator: FastifySchemaCompiler<TSchema> = ({ schema }) => {
  const compiled = TypeCompiler.Compile(schema);
  return (value) => (compiled.Check(value) ? { value } : { error: malformed(explain(schema, value, 'the body')) });
};
const compileSerializer = () => JSON.stringify;

/** Without this option, Fastify loads Ajv and a serializer of its own, which no route uses. Its types know only Ajv. */
export const COMPILERS = {
  compilersFactory: { buildValidator: () => compileValidator, buildSerializer: () => compileSerializer },
} as unknown as FastifyServerOptions['schemaController'];

export function useApiConventions(api: FastifyInstance): void {
  api.removeAllContentTypeParsers();
  api.addContentTypeParser('*', { parseAs: 'buffer', bodyLimit: MAX_BODY_BYTES }, parseBody);
  api.setValidatorCompiler(compileValidator);
  api.setSerializerCompiler(compileSerializer);
  api.setErrorHandler(answerError);
  api.addHook('onRequest', (_request, reply, done) => {
    reply.header('cache-control', 'no-store').header('x-content-type-options', 'nosniff');
    done();
  });
}

const malformed = (detail = 'The request is malformed.'): Problem => new Problem('malformed-request', detail);

/** The route's schema decides how a body is parsed, because senders' content types are unreliable. */
async function parseBody(request: FastifyRequest, bytes: Buffer): Promise<unknown> {
  const text = decodeText(bytes).trim();
  const expected = (request.routeOptions.schema?.body as TSchema | undefined)?.type;
  if (expected !== 'object') return text;
  if (text.includes('\ufffd')) throw malformed('the body: is not valid UTF-8');
  try {
    return JSON.parse(text);
  } catch {
    throw malformed('the body: is not valid JSON');
  }
}

export function answerError(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const problem = toProblem(error);
  failures.set(request, problem.code === 'internal-error' ? error : problem);
  if (problem.status === 401) reply.header('www-authenticate', 'Bearer');
  if (problem.status === 503) reply.header('retry-after', '1');
  reply.code(problem.status).type(PROBLEM_JSON).send(problemText(problem));
}

export function problemText({ status, code, message }: Problem): string {
  return JSON.stringify({ title: STATUS_CODES[status] ?? '', status, code, detail: message } satisfies ProblemBody);
}

/** Fastify's own messages can quote the request, so only its code is passed on. */
function toProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  const { statusCode = 500, code } = error as Partial<FastifyError>;
  if (statusCode === 413) return new Problem('body-too-large', `The body is longer than ${MAX_BODY_BYTES} bytes.`);
  if (statusCode === 414) return malformed(`A subject has at most ${MAX_SUBJECT_LENGTH} characters.`);
  if (statusCode < 500) return malformed(`The request is malformed (${code}).`);
  return new Problem('internal-error', 'Something went wrong on our side.');
}

/** For route schemas: an answer without a body, and one that is a bare token. */
export const empty = (description: string) => Type.Undefined({ description });
export const jwtAnswer = (description: string) => ({ description, content: { [JWT]: { schema: Type.String() } } });

/** For route schemas: what each status means on that route. */
export function problems(meanings: Record<number, string>): object {
  const content = { [PROBLEM_JSON]: { schema: ProblemBody } };
  const all = { ...meanings, default: 'Any route: 400, 413, 429 or 503' };
  return Object.fromEntries(Object.entries(all).map(([status, description]) => [status, { description, content }]));
}
