import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { formulaLimits } from '../formula/limits';
import { didYouMean } from '../formula/suggest';
import { parseWarehouseBindings } from '../run/parse-bindings';
import * as parse from './setting-parsers';

export type Environment = Readonly<Record<string, string | undefined>>;
export type Settings = Readonly<ReturnType<typeof gather>>;

/** Reads and checks every setting. Throws one error that lists all that are wrong. */
export function readSettings(env: Environment = process.env): Settings {
  const problems: string[] = [];
  const settings = gather(createReader(env, problems));
  if (settings.exports.s3?.kmsKeyId !== undefined && settings.exports.s3.encryption !== 'aws:kms')
    problems.push('MEASUREGRAPH_S3_KMS_KEY_ID needs MEASUREGRAPH_S3_ENCRYPTION=aws:kms.');
  if (settings.tokens?.audiences.length === 0)
    problems.push(
      'MEASUREGRAPH_OIDC_ISSUER needs MEASUREGRAPH_OIDC_AUDIENCE, or tokens made for any other application would be accepted.',
    );
  if (problems.length > 0) throw new Error(problems.join('\n       '));
  return settings;
}

/** What every command does first: checks the settings, and puts the formula limits in force. */
export function applySettings(env: Environment, warn: (message: string) => void): Settings {
  const known = settingNames();
  for (const name of Object.keys(env)) {
    if (!name.startsWith(PREFIX) || name.startsWith(`${PREFIX}TEST_`) || known.includes(name))
      continue;
    const hint = didYouMean(
      name.slice(PREFIX.length),
      known.map((other) => other.replace(PREFIX, '')),
      (near) => (known.includes(near) ? near : PREFIX + near),
    );
    warn(`warning: ${name} is not a setting, and is ignored. ${hint ?? ''}`.trim());
  }
  const settings = readSettings(env);
  Object.assign(formulaLimits, settings.formulaLimits);
  return settings;
}

export function settingNames(): string[] {
  const names: string[] = [];
  gather(createReader({}, [], names));
  return names;
}

const PREFIX = 'MEASUREGRAPH_';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- this is the type's one definition
function gather(read: Reader) {
  const { bytes, flag, httpUrl, integer, oneOf, positiveBytes, text } = parse;
  const home = read('MEASUREGRAPH_HOME', resolve, join(homedir(), '.measuregraph'));
  const bucket = read('MEASUREGRAPH_S3_BUCKET', text);
  const endpoint = read('MEASUREGRAPH_S3_ENDPOINT', httpUrl);
  const awsRegion = read('AWS_REGION', text, read('AWS_DEFAULT_REGION', text, 'us-east-1'));
  const s3 = {
    endpoint,
    publicEndpoint: read('MEASUREGRAPH_S3_PUBLIC_ENDPOINT', httpUrl),
    region: read('MEASUREGRAPH_S3_REGION', text, awsRegion),
    prefix: read('MEASUREGRAPH_S3_PREFIX', text, 'exports/'),
    forcePathStyle: read('MEASUREGRAPH_S3_FORCE_PATH_STYLE', flag, String(endpoint !== undefined)),
    encryption: read('MEASUREGRAPH_S3_ENCRYPTION', oneOf('AES256', 'aws:kms')),
    kmsKeyId: read('MEASUREGRAPH_S3_KMS_KEY_ID', text),
  };
  const issuer = read('MEASUREGRAPH_OIDC_ISSUER', httpUrl);
  const tokens = {
    audiences: read('MEASUREGRAPH_OIDC_AUDIENCE', parse.items, ''),
    groupsClaim: read('MEASUREGRAPH_OIDC_GROUPS_CLAIM', parse.claim, 'groups'),
    attributeClaims: read('MEASUREGRAPH_OIDC_ATTRIBUTE_CLAIMS', parse.attributeClaims, ''),
  };
  const levels = oneOf('debug', 'info', 'warn', 'error', 'silent');
  return {
    host: read('HOST', parse.hostName, '127.0.0.1'),
    port: read('PORT', integer(0, 65_535), '4000'),
    publicUrl: read('MEASUREGRAPH_PUBLIC_URL', httpUrl),
    corsOrigins: read('MEASUREGRAPH_CORS_ORIGINS', parse.origins, ''),
    trustedProxies: read('MEASUREGRAPH_TRUSTED_PROXIES', parse.proxies, 'loopback'),
    logLevel: read('MEASUREGRAPH_LOG_LEVEL', levels, 'info'),
    metricsHost: read('MEASUREGRAPH_METRICS_HOST', parse.hostName, '127.0.0.1'),
    metricsPort: read('MEASUREGRAPH_METRICS_PORT', integer(0, 65_535)),
    stopSeconds: read('MEASUREGRAPH_STOP_SECONDS', integer(0, 3600), '8'),

    home,
    databaseUrl: read('DATABASE_URL', parse.databaseUrl),
    databasePoolSize: read('MEASUREGRAPH_DATABASE_POOL_SIZE', integer(2, 1000), '8'),
    secret: read('MEASUREGRAPH_SECRET', parse.secret),
    graphCacheBytes: read('MEASUREGRAPH_GRAPH_CACHE_SIZE', positiveBytes),
    responseCacheBytes: read('MEASUREGRAPH_RESPONSE_CACHE_SIZE', bytes, '32MB'),

    persistedQueryBytes: read('MEASUREGRAPH_PERSISTED_QUERY_CACHE_SIZE', bytes, '8MB'),
    tokens: issuer === undefined ? undefined : { issuer, ...tokens },
    rateLimit: read('MEASUREGRAPH_RATE_LIMIT', integer(0), '6000'),
    failureLimit: read('MEASUREGRAPH_FAILURE_LIMIT', integer(0), '100'),
    maxConcurrent: read('MEASUREGRAPH_MAX_CONCURRENT', integer(1), '16'),
    stallSeconds: read('MEASUREGRAPH_STALL_SECONDS', integer(1, 3600), '20'),
    auditRetentionDays: read('MEASUREGRAPH_AUDIT_RETENTION_DAYS', integer(1, 36_500), '90'),

    maxBodyBytes: read('MEASUREGRAPH_MAX_BODY_SIZE', positiveBytes, '1MB'),
    maxModelBytes: read('MEASUREGRAPH_MAX_MODEL_SIZE', positiveBytes, '100MB'),
    scriptLimits: {
      maxSeconds: read('MEASUREGRAPH_MAX_SCRIPT_SECONDS', integer(1, 3600), '20'),
      maxMemoryBytes: read('MEASUREGRAPH_MAX_SCRIPT_MEMORY', positiveBytes, '256MB'),
    },
    maxPublishBytes: read('MEASUREGRAPH_MAX_PUBLISH_SIZE', positiveBytes, '32MB'),
    graphqlLimits: {
      maxDepth: read('MEASUREGRAPH_MAX_QUERY_DEPTH', integer(1, 200), '20'),
      maxTokens: read('MEASUREGRAPH_MAX_QUERY_TOKENS', integer(1), '10000'),
      maxValues: read('MEASUREGRAPH_MAX_RESPONSE_VALUES', integer(1), '250000'),
      maxResponseBytes: read('MEASUREGRAPH_MAX_RESPONSE_SIZE', positiveBytes, '32MB'),
      maxDraftLookups: read('MEASUREGRAPH_MAX_DRAFT_LOOKUPS', integer(0), '16'),
      maxWorkMs: read('MEASUREGRAPH_MAX_QUERY_WORK_MS', integer(1), '1000'),
      maxLoadedBytes: read('MEASUREGRAPH_MAX_LOADED_SIZE', positiveBytes),
    },
    formulaLimits: {
      maxBytes: read('MEASUREGRAPH_MAX_FORMULA_SIZE', positiveBytes, '64KB'),
      maxNesting: read('MEASUREGRAPH_MAX_FORMULA_NESTING', integer(1, 500), '200'),
      maxExpandedNodes: read('MEASUREGRAPH_MAX_FORMULA_NODES', integer(1), '100000'),
      maxSqlBytes: read('MEASUREGRAPH_MAX_SQL_SIZE', positiveBytes, '32MB'),
      maxQueryMembers: read('MEASUREGRAPH_MAX_QUERY_MEMBERS', integer(1), '10000'),
      maxCompileMs: read('MEASUREGRAPH_MAX_COMPILE_MS', integer(1), '150'),
      maxNameLength: read('MEASUREGRAPH_MAX_NAME_LENGTH', integer(1), '2000'),
    },

    exports: {
      directory: join(home, 'exports'),
      linkSeconds: read('MEASUREGRAPH_EXPORT_LINK_SECONDS', integer(1, 604_800), '900'),
      s3: bucket === undefined ? undefined : { bucket, ...s3 },
    },
    sourceKey: read('MEASUREGRAPH_SOURCE_KEY', text),
    apiKey: read('MEASUREGRAPH_API_KEY', text),

    warehouseUrl: read('MEASUREGRAPH_WAREHOUSE_URL', text),
    buildUrl: read('MEASUREGRAPH_BUILD_URL', text),
    warehouses: read('MEASUREGRAPH_WAREHOUSES', parseWarehouseBindings, '[]'),
    runPool: {
      timeoutMs: 1000 * read('MEASUREGRAPH_RUN_SECONDS', integer(1, 86_400), '60'),
      poolSize: read('MEASUREGRAPH_RUN_POOL_SIZE', integer(1, 1000), '8'),
      queueSize: read('MEASUREGRAPH_RUN_QUEUE_SIZE', integer(0), '64'),
    },
    resultLimits: {
      maxRows: read('MEASUREGRAPH_RUN_MAX_ROWS', integer(1), '10000'),
      maxBytes: read('MEASUREGRAPH_RUN_MAX_SIZE', positiveBytes, '8MB'),
    },
  };
}

interface Reader {
  <T>(name: string, parser: parse.Parser<T>): T | undefined;
  <T>(name: string, parser: parse.Parser<T>, fallback: string): T;
}

/** An empty variable counts as unset, which is how compose files pass on one that is missing. */
function createReader(env: Environment, problems: string[], names: string[] = []): Reader {
  return <T>(name: string, parser: parse.Parser<T>, fallback?: string): T | undefined => {
    names.push(name);
    const value = env[name]?.trim() ?? '';
    try {
      if (value !== '') return parser(value);
    } catch (error) {
      problems.push(`${name} ${(error as Error).message}`);
    }
    return fallback === undefined ? undefined : parser(fallback);
  };
}

/** How long a server waits for one statement of its store. */
export const STORE_TIMEOUT_MS = 120_000;
