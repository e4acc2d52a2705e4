import { Router, text, type RequestHandler } from 'express';
import { z } from 'zod';
import { formulaLimits } from '../../formula/limits';
import { RestError } from '../../rest/rest-error';
import type { Store } from '../../store/store';
import { codeOf } from '../../store/store-error';
import { localsOf, viewerOf } from '../middleware/locals';
import type { JobThread } from '../../slices/job-thread';
import { STORE_TIMEOUT_MS, type Settings } from '../settings';
import type { PublishJob, PublishOutcome } from './publish-job';

/** Reading and checking a large model takes seconds, and as much memory as serving it. */
export type PublishThread = JobThread<PublishJob, PublishOutcome>;

/** `POST /publish` takes one model file of our own format. It goes behind the guard. */
export function publishRouter(
  store: Store,
  { home, maxPublishBytes }: Settings,
  thread: PublishThread,
): RequestHandler {
  const publish: RequestHandler = async (request, response) => {
    const options = Options.safeParse(request.query).data;
    if (options === undefined)
      throw new RestError('VALIDATION_ERROR', 'It takes only dry_run=true and fail_on=breaking');
    const { address, requestId } = localsOf(response);
    // As bytes, those that wait for the thread take none of the heap.
    const body = Buffer.from(String(request.body ?? ''));
    request.body = undefined;
    const job: PublishJob = {
      body,
      store: {
        databaseUrl: store.databaseUrl,
        home,
        secret: store.secret,
        queryTimeoutMs: STORE_TIMEOUT_MS,
      },
      limits: formulaLimits,
      viewer: viewerOf(response),
      address,
      requestId,
      dryRun: options.dry_run === 'true',
      refusesBreaking: options.fail_on === 'breaking',
    };
    const outcome = await thread
      .run(job, { isLarge: body.length > LARGE_BYTES })
      .catch(explainMemory);
    if ('refusal' in outcome) {
      const { code, message, details } = outcome.refusal;
      throw new RestError(code, message, details);
    }
    store.changes.invalidate();
    response.json(outcome.saved);
  };

  return Router()
    .post('/', requireGrant, readText(maxPublishBytes), publish)
    .all('/', (_request, response) => {
      response.setHeader('Allow', 'POST');
      throw new RestError('METHOD_NOT_ALLOWED', 'This route takes POST');
    });
}

/** Strict, since a mistyped `fail_on` would let a breaking change through. */
const Options = z.strictObject({
  dry_run: z.enum(['true', 'false']).optional(),
  fail_on: z.literal('breaking').optional(),
});
const LARGE_BYTES = 2 ** 20;

function explainMemory(error: unknown): never {
  if (codeOf(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
  throw new RestError(
    'PAYLOAD_TOO_LARGE',
    "Checking the model passes the limit of the server's heap (--max-old-space-size)",
  );
}

const requireGrant: RequestHandler = (_request, response, next) => {
  const { email, grants } = viewerOf(response);
  if (!grants.includes('publish'))
    throw new RestError(
      'FORBIDDEN',
      `This user may not publish. An operator allows it with: measuregraph user grant ${email} publish`,
    );
  next();
};

function readText(limit: number): RequestHandler {
  const read: RequestHandler = text({ limit, type: () => true });
  const message = `The model is over the limit of ${limit} bytes (MEASUREGRAPH_MAX_PUBLISH_SIZE)`;
  return (request, response, next) =>
    read(request, response, (error?: unknown) => {
      const isTooLarge = (Object(error) as { status?: number }).status === 413;
      next(isTooLarge ? new RestError('PAYLOAD_TOO_LARGE', message, { limit }) : error);
    });
}
