import { FreshCache } from '../store/cache/fresh-cache';
import type { Account, Viewer } from '../store/catalog';
import type { Store } from '../store/store';
import { createAttemptLog, type AttemptLog, type Recorded } from './audit/attempt-log';
import { loadCompanyChecks, type CompanyChecks } from './company-checks';
import { createIdentifier, type Caller, type Credentials } from './identify';
import type { Refusal } from './refusal';
import type { TokenSettings } from './tokens/token-verifier';

export interface Guard extends Pick<AttemptLog, 'recordAnswer' | 'close'> {
  /** Settles once the attempt is in the audit log. Rejects, letting nobody in, if it cannot be. */
  check(request: GuardRequest): Promise<Decision>;
}

export interface GuardRequest extends Credentials {
  readonly address: string;
  /** The API, as the audit log names it. */
  readonly what: string;
  /** With the method in front. */
  readonly path?: string;
  readonly requestId: string;
}

export type Decision = Verdict & Recorded;
type Verdict = { readonly viewer: Viewer } | Refusal;

export interface GuardSettings {
  /** Requests a minute with one key, or with one user's tokens. 0 turns it off. */
  readonly rateLimit: number;
  /** Refused requests a minute from one address. 0 turns it off. */
  readonly failureLimit: number;
  /** Absent: only keys are accepted. */
  readonly tokens?: TokenSettings;
}

export function createGuard(store: Store, settings: GuardSettings): Guard {
  const identify = createIdentifier(store, settings.tokens);
  const log = createAttemptLog(store);
  const companies = new FreshCache<number, CompanyChecks | undefined>(store.changes, {
    max: 10_000,
  });

  async function check(request: GuardRequest): Promise<Decision> {
    const { address, what, path, requestId } = request;
    const caller = await identify(request);
    const companyId = caller.account?.companyId;
    const company =
      companyId === undefined
        ? undefined
        : await companies.get(companyId, () => loadCompanyChecks(store, companyId));
    const verdict = decide(caller, company, address);

    // Failures are counted apart from admitted requests, so a flood never shuts out a good key.
    const [bucket, limit] =
      'viewer' in verdict
        ? [`key ${caller.counter}`, settings.rateLimit]
        : [`failures ${address} ${caller.counter}`, settings.failureLimit];
    const { recordId, quota } = await log.record({
      companyId,
      who: caller.who ?? caller.account?.email,
      fromWhere: address,
      companyName: company?.name,
      what,
      path,
      reason: 'code' in verdict ? verdict.code : undefined,
      requestId,
      bucket: limit > 0 ? bucket : undefined,
      limit,
    });
    if (quota !== undefined && quota.used > limit)
      return { code: 'RATE_LIMIT_EXCEEDED', isForFailures: 'code' in verdict, recordId, quota };
    if ('code' in verdict) return { ...verdict, recordId };
    return { viewer: verdict.viewer, recordId, quota };
  }

  return { check, recordAnswer: log.recordAnswer, close: log.close };
}

/** The checks, in the order that the v1 API fixes. */
function decide(caller: Caller, company: CompanyChecks | undefined, address: string): Verdict {
  if (caller.refusal !== undefined) return caller.refusal;
  const { account } = caller;
  if (account.status !== 'enabled') return { code: 'API_KEY.ACCOUNT_LOCKED' };

  const ipProblem = company?.ipProblem(address);
  if (ipProblem !== undefined) return { code: 'API_KEY.IP_BLOCKED', cause: ipProblem };

  const code = 'API.NOT_AVAILABLE_WITHOUT_VALID_LICENSE';
  if (company === undefined) return { code, cause: 'the user has no company' };
  const licenceProblem = company.licenceProblem();
  if (licenceProblem !== undefined) return { code, cause: licenceProblem };

  return { viewer: viewerOf(account, company) };
}

const viewers = new WeakMap<Account, Viewer>();

/** The same object for as long as the account is, so that what follows from it can be remembered. */
function viewerOf(account: Account, { id, name }: CompanyChecks): Viewer {
  const known = viewers.get(account);
  if (known?.companyName === name) return known;
  const { status, ...user } = account;
  const viewer = { ...user, companyId: id, companyName: name };
  viewers.set(account, viewer);
  return viewer;
}
