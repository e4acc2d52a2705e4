import { formulaLimits } from '../../formula/limits';
import { ModelError } from '../../library/model-error';
import { RestError } from '../../rest/rest-error';
import { takeJobs } from '../../slices/job-thread';
import { openStore } from '../../store/open-store';
import { StoreError } from '../../store/store-error';
import type { PublishJob, PublishOutcome } from './publish-job';
import { publishModel } from './publish-model';

const MOST_DIAGNOSTICS = 100;

takeJobs(async (job: PublishJob): Promise<PublishOutcome> => {
  Object.assign(formulaLimits, job.limits);
  const store = await openStore({ ...job.store, poolSize: 2 });
  try {
    return { saved: await publishModel(store, new TextDecoder().decode(job.body), job) };
  } catch (error) {
    const { code, message, details } = refusalOf(error);
    return { refusal: { code, message, details } };
  } finally {
    await store.close();
  }
});

function refusalOf(error: unknown): RestError {
  if (error instanceof RestError) return error;
  if (error instanceof StoreError) return new RestError('VALIDATION_ERROR', error.message);
  if (!(error instanceof ModelError)) throw error;
  const diagnostics = error.diagnostics.slice(0, MOST_DIAGNOSTICS);
  return new RestError('VALIDATION_ERROR', error.summary, { diagnostics });
}
