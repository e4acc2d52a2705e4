import { z } from 'zod';
import { ERRORS, type ErrorCode } from './error-catalogue';
import { placeholdersOf } from './http/match-route';
import type { Parameters } from './parameters';
import type { Route, RestApi } from './route';
import { components, Download, named, timestamp } from './schemas/shared-schemas';
import { REST_APIS } from './rest-apis';

/** The text of `schema/openapi.json`. */
export function printOpenApi(): string {
  return `${JSON.stringify(openApiDocument(), null, 2)}\n`;
}

/** The OpenAPI 3.1 description of REST v1, made from the route table. */
function openApiDocument(): object {
  const apis = Object.values<RestApi>(REST_APIS);
  const paths = apis.flatMap((api) =>
    api.routes.map(
      (route) =>
        [
          api.prefix + route.path,
          { [route.method ? 'post' : 'get']: operationOf(route, api) },
        ] as const,
    ),
  );
  const { schemas } = z.toJSONSchema(components, {
    io: 'input',
    uri: (id) => `#/components/schemas/${id}`,
  });
  return {
    openapi: '3.1.0',
    info: {
      title: 'measuregraph REST v1',
      version: '1',
      description:
        'A read-only view of the model. Within v1, keys are only ever added. An absent value is null.',
      license: { name: 'MIT', identifier: 'MIT' },
    },
    servers: [{ url: '/' }, { url: '/api' }],
    security: [{ apiKey: [] }, { token: [] }],
    tags: apis.map(({ tag }) => ({ name: tag })),
    paths: Object.fromEntries(paths),
    components: {
      securitySchemes: {
        apiKey: { type: 'apiKey', in: 'header', name: 'X-Api-Key' },
        token: {
          type: 'http',
          scheme: 'bearer',
          bearerFormat: 'JWT',
          description: 'Where the server has been given an OpenID Connect issuer.',
        },
      },
      headers: Object.fromEntries(
        Object.entries(HEADERS).map(([name, description]) => [
          name,
          { description, schema: { type: 'string' } },
        ]),
      ),
      schemas: Object.fromEntries(
        Object.entries(schemas).map(([id, schema]) => [id, bare(schema)]),
      ),
    },
  };
}

const HEADERS = {
  ETag: 'Send it back as If-None-Match to get 304 while the answer is the same.',
  'X-Request-Id': "Names the request in the server's log and the audit log.",
  'X-RateLimit-Limit': 'The requests that a key may make in a minute.',
  'X-RateLimit-Remaining': 'How many of them are left.',
  'X-RateLimit-Reset': 'When the count starts again, in Unix seconds.',
  'X-Measuregraph-Revision': "Changes whenever the version's content does.",
  'Retry-After': 'Seconds to wait.',
};

const GUARD_CODES: readonly ErrorCode[] = [
  'API_KEY.KEY_MISSING',
  'API_KEY.INVALID_KEY',
  'API_KEY.INVALID_ENCRYPTED_API_KEY',
  'API_KEY.AUTH_FAILED',
  'API_KEY.ACCOUNT_LOCKED',
  'API_KEY.IP_BLOCKED',
  'TOKEN.INVALID',
  'TOKEN.EXPIRED',
  'TOKEN.UNKNOWN_USER',
  'TOKEN.ISSUER_UNAVAILABLE',
  'API.NOT_AVAILABLE_WITHOUT_VALID_LICENSE',
  'RATE_LIMIT_EXCEEDED',
  'INTERNAL_ERROR',
];
const VERSION_CODES: readonly ErrorCode[] = ['LIMIT_EXCEEDED'];
const BODY_CODES: readonly ErrorCode[] = ['PAYLOAD_TOO_LARGE', 'UNSUPPORTED_MEDIA_TYPE'];

const Envelope = named(
  'Error',
  z.object({
    error: z.object({
      code: z.enum(Object.keys(ERRORS)),
      message: z.string(),
      details: z.looseObject({}).describe('For a bad parameter, its name as `parameter`.'),
    }),
  }),
);

function operationOf(route: Route, api: RestApi): object {
  const ids = placeholdersOf(route);
  const quota = ['X-Request-Id', 'X-RateLimit-Limit', 'X-RateLimit-Remaining', 'X-RateLimit-Reset'];
  const body = reference(responseOf(route));
  return {
    operationId: route.name,
    tags: [api.tag],
    summary: route.summary,
    parameters: [
      ...ids.map((name) => ({
        name,
        in: 'path',
        required: true,
        schema: { type: 'integer', minimum: 0 },
      })),
      ...propertiesOf(route.query).map(([name, { description, ...schema }]) => ({
        name,
        in: 'query',
        description,
        schema,
      })),
    ],
    ...(route.body && {
      requestBody: {
        description: 'What it gives counts before the query string.',
        content: json({ type: 'object', properties: Object.fromEntries(propertiesOf(route.body)) }),
      },
    }),
    responses: {
      200: {
        description: route.workbook ? 'The answer or, with format=xlsx, a link.' : 'The answer.',
        headers: headers([
          ...(route.method ? [] : ['ETag']),
          ...quota,
          ...(ids.length > 1 ? ['X-Measuregraph-Revision'] : []),
        ]),
        content: json(route.workbook ? { oneOf: [body, reference(Download)] } : body),
      },
      ...(route.method === undefined && {
        304: { description: 'The answer is the one that If-None-Match names.' },
      }),
      ...errorResponses(codesOf(route, api)),
    },
  };
}

const responses = new Map<Route, z.ZodType>();

/** Every response is a component, so that the schemas inside it are referred to and not repeated. */
function responseOf(route: Route): z.ZodType {
  const { name, response, isStamped } = route;
  if (components.has(response)) return response;
  const id = `${name.charAt(0).toUpperCase()}${name.slice(1)}Response`;
  const whole =
    isStamped && response instanceof z.ZodObject
      ? response.extend({ exported_at: timestamp })
      : response;
  const schema = responses.get(route) ?? named(id, whole);
  responses.set(route, schema);
  return schema;
}

function codesOf(route: Route, { codes }: RestApi): ErrorCode[] {
  const ofParameters = Object.values(route.query).flatMap(({ code, codeIfTooBig }) => [
    code,
    codeIfTooBig,
  ]);
  const missing = [codes.project, codes.version, route.notFound].slice(
    0,
    placeholdersOf(route).length,
  );
  const all = [
    codes.invalid,
    ...ofParameters,
    ...missing,
    ...(route.body ? BODY_CODES : []),
    ...(route.path.includes('/versions/') ? VERSION_CODES : []),
    ...GUARD_CODES,
  ];
  return [...new Set(all.filter((code) => code !== undefined))];
}

function errorResponses(codes: readonly ErrorCode[]): object {
  const statuses = new Set(codes.map((code) => ERRORS[code].status));
  return Object.fromEntries(
    [...statuses].map((status) => [
      status,
      {
        description: codes.filter((code) => ERRORS[code].status === status).join(', '),
        ...(status === 429 && { headers: headers(['Retry-After']) }),
        content: json(reference(Envelope)),
      },
    ]),
  );
}

function propertiesOf(parameters: Parameters): [string, { description: string }][] {
  return Object.entries(parameters).map(([name, { schema, description }]) => [
    name,
    { ...bare(z.toJSONSchema(schema)), description },
  ]);
}

function bare({ $schema, $id, ...schema }: z.core.JSONSchema.BaseSchema): object {
  return schema;
}

function reference(schema: z.ZodType): object {
  return { $ref: `#/components/schemas/${components.get(schema)?.id ?? ''}` };
}

function json(schema: object): object {
  return { 'application/json': { schema } };
}

function headers(names: readonly string[]): object {
  return Object.fromEntries(names.map((name) => [name, { $ref: `#/components/headers/${name}` }]));
}
