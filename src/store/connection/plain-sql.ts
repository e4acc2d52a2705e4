import type { ClientBase, Pool } from 'pg';
import type { Part, UsedId } from '../generated/client';
import { ADVISORY_LOCKS } from './advisory-locks';
import type { Database } from './database';
import type { PartRange } from '../catalog';

// The statements that do not go through Prisma's models, each with the reason. Only migrations,
// backups and connections, which work below the client, have others.

/** `createMany` takes eight times the processor time on a large import: see docs/storage.md. */
export async function insertParts(db: Database, rows: readonly Part[]): Promise<void> {
  await db.$executeRaw`
    INSERT INTO parts (version_key, list, position, definition)
    SELECT * FROM json_to_recordset(${JSON.stringify(rows)}::text::json)
      AS part ("versionKey" integer, list text, position integer, definition text)`;
}

/** The parts of some versions, in order, as JSON lists of some hundreds. A row for each costs more than parsing it does. */
export function readParts(
  db: Database,
  keys: readonly number[],
): Promise<{ key: number; list: string; items: string }[]> {
  return db.$queryRaw`
    SELECT version_key AS key, list, '[' || array_to_string(ARRAY(
      SELECT definition FROM parts
      WHERE (version_key, list) = (lists.version_key, lists.list) AND position BETWEEN start AND start + 499
      ORDER BY position), ',') || ']' AS items
    FROM (
      SELECT version_key, list, generate_series(0, max(position), 500) AS start
      FROM parts WHERE version_key = ANY(${keys}::int[]) GROUP BY version_key, list
    ) lists
    ORDER BY version_key, list, start`;
}

/** The ranges whose revisions are still the stored ones, by their places, as JSON lists. Prisma would send a statement for each. */
export function readPartRanges(
  db: Database,
  ranges: readonly PartRange[],
): Promise<{ at: number; items: string }[]> {
  const asked = ranges.map(({ version: { key, revision }, ...range }, at) => ({
    at,
    key,
    revision,
    ...range,
  }));
  return db.$queryRaw`
    SELECT at, '[' || array_to_string(ARRAY(
      SELECT definition FROM parts
      WHERE (version_key, list) = (key, asked.list) AND position >= start AND position < "end"
      ORDER BY position), ',') || ']' AS items
    FROM json_to_recordset(${JSON.stringify(asked)}::text::json)
      AS asked (at integer, key integer, revision text, list text, start integer, "end" integer)
    JOIN versions USING (key, revision)`;
}

/** As for the parts. An id that is there already gets the new holder. */
export async function upsertUsedIds(db: Database, rows: readonly UsedId[]): Promise<void> {
  await db.$executeRaw`
    INSERT INTO used_ids (version_key, kind, id, holder)
    SELECT * FROM json_to_recordset(${JSON.stringify(rows)}::text::json)
      AS used ("versionKey" integer, kind text, id integer, holder text)
    ON CONFLICT (version_key, kind, id) DO UPDATE SET holder = excluded.holder`;
}

/** Waits to be a company's only writer until the transaction ends. Prisma has no locks. */
export async function lockCompany(db: Database, companyId: number): Promise<void> {
  // If our machine vanishes, the server would otherwise keep the lock for hours.
  await db.$executeRaw`SET LOCAL idle_in_transaction_session_timeout = '10min'`;
  const lock = ADVISORY_LOCKS.companyModels;
  await db.$executeRaw`SELECT pg_advisory_xact_lock(${lock}::integer, ${companyId}::integer)`;
}

/** One request at the guard, as the audit log will hold it. */
export interface Attempt {
  readonly companyId: number | undefined;
  readonly who: string | undefined;
  readonly fromWhere: string;
  readonly companyName: string | undefined;
  readonly what: string;
  readonly path: string | undefined;
  /** The code it was refused with. */
  readonly reason: string | undefined;
  readonly requestId: string;
  /** What it counts against: a key, a user or an address. */
  readonly bucket: string | undefined;
  /** How many attempts the bucket may make in one window. */
  readonly limit: number;
}

export interface InsertedAttempts {
  /** Of the audit records, in the order of the attempts. */
  readonly ids: readonly string[];
  readonly windows: readonly {
    readonly bucket: string;
    readonly usedBefore: number;
    /** In Unix seconds. */
    readonly resetAt: number;
    readonly secondsLeft: number;
  }[];
}

/**
 * Commits attempts to the audit log, counts them against their buckets, and marks those that turn
 * out to be over their limit. Every request waits for this, and Prisma cannot say it in one
 * statement. `place` is an attempt's number among those of its bucket here, from 1.
 */
export async function insertAttempts(
  client: ClientBase,
  attempts: readonly (Attempt & { readonly place: number })[],
): Promise<InsertedAttempts> {
  const { rows } = await client.query<InsertedAttempts>({
    name: 'insert-attempts',
    text: INSERT_ATTEMPTS,
    values: [JSON.stringify(attempts)],
  });
  return rows[0] as InsertedAttempts;
}

const WINDOW_SECONDS = 60;

// Windows are locked in the order of their buckets, so that two processes cannot deadlock.
const INSERT_ATTEMPTS = `
WITH attempts AS (
  SELECT * FROM ROWS FROM (json_to_recordset($1) AS (
    "companyId" integer, who text, "fromWhere" text, "companyName" text, what text, path text,
    reason text, "requestId" text, bucket text, "limit" integer, place integer)) WITH ORDINALITY
), totals AS (
  SELECT bucket, max(place) AS added FROM attempts WHERE bucket IS NOT NULL GROUP BY bucket
), counted AS (
  INSERT INTO rate_windows AS known (bucket, ends_at, used)
  SELECT bucket, now() + interval '${WINDOW_SECONDS} seconds', added FROM totals ORDER BY bucket
  ON CONFLICT (bucket) DO UPDATE SET
    used = excluded.used + CASE WHEN known.ends_at > now() THEN known.used ELSE 0 END,
    ends_at = CASE WHEN known.ends_at > now() THEN known.ends_at ELSE excluded.ends_at END
  RETURNING bucket, used, ends_at
), windows AS (
  SELECT bucket, used - added AS used_before, ends_at FROM counted JOIN totals USING (bucket)
), audited AS (
  INSERT INTO audit_log (
    action, status, company_id, who, from_where, company_name, what, path, reason, request_id)
  SELECT
    CASE WHEN refusal IS NULL THEN 'API_ACCESS_SUCCESSFUL'::audit_action ELSE 'API_ACCESS_FAILED' END,
    CASE WHEN refusal IS NULL THEN 200 END,
    "companyId", who, "fromWhere", "companyName", what, path, refusal, "requestId"
  FROM attempts LEFT JOIN windows USING (bucket), LATERAL (
    SELECT CASE WHEN used_before + place > "limit" THEN 'RATE_LIMIT_EXCEEDED' ELSE reason END
  ) AS outcome (refusal)
  ORDER BY ordinality
  RETURNING id
)
SELECT
  (SELECT json_agg(id::text ORDER BY id) FROM audited) AS ids,
  (SELECT coalesce(json_agg(json_build_object(
    'bucket', bucket, 'usedBefore', used_before, 'resetAt', ceil(extract(epoch FROM ends_at)),
    'secondsLeft', least(${WINDOW_SECONDS}, ceil(extract(epoch FROM ends_at - now())))
  )), '[]') FROM windows) AS windows`;

export interface Run extends Pick<
  Attempt,
  'companyId' | 'who' | 'fromWhere' | 'companyName' | 'requestId'
> {
  readonly statement: string | undefined;
}

/** Gives the record's id. In the benchmark `running`, Prisma took a sixth of the server's time for this. */
export async function insertRun(pool: Pool, run: Run): Promise<bigint> {
  const { rows } = await pool.query<{ id: string }>({
    name: 'insert-run',
    text: `
      INSERT INTO audit_log (action, what, company_id, who, from_where, company_name, request_id, after)
      VALUES ('API_ACCESS_SUCCESSFUL', 'Run', $1, $2, $3, $4, $5, $6) RETURNING id::text`,
    values: [run.companyId, run.who, run.fromWhere, run.companyName, run.requestId, run.statement],
  });
  return BigInt(rows[0]?.id ?? 0);
}

/** Prisma cannot skip locked rows, and waiting for them could deadlock with `insertAttempts`. */
export async function deleteSpentWindows(db: Database): Promise<void> {
  await db.$executeRaw`
    DELETE FROM rate_windows WHERE bucket IN (
      SELECT bucket FROM rate_windows WHERE ends_at < now() FOR UPDATE SKIP LOCKED)`;
}

/** At most `most` of them, skipping those that another process is deleting. Gives how many went. */
export function deleteExpiredRecords(
  db: Database,
  defaultDays: number,
  most: number,
): Promise<number> {
  // The first condition is implied by the second, and lets the index on the time skip recent records.
  return db.$executeRaw`
    DELETE FROM audit_log WHERE id = ANY(ARRAY(
      SELECT audit_log.id FROM audit_log LEFT JOIN companies ON companies.id = company_id
      WHERE at < now() - interval '1 day' * (
          SELECT least(min(audit_retention_days), ${defaultDays}::integer) FROM companies)
        AND at < now() - interval '1 day' * coalesce(audit_retention_days, ${defaultDays}::integer)
      LIMIT ${most} FOR UPDATE OF audit_log SKIP LOCKED))`;
}
