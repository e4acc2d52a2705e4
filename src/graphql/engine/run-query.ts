import { OperationTypeNode, type ExecutionResult } from 'graphql';
import { didYouMean } from '../../formula/suggest';
import type { Context } from '../context';
import type { QueryRequest } from '../session';
import { checkIntrospection } from '../limits/check-introspection';
import { checkResponseSize, isLong } from '../limits/check-response-size';
import { checkVariables } from '../limits/check-variables';
import type { Limits } from '../limits/limits';
import { SafeError } from '../safe-error';
import type { Documents } from './documents';
import { RequestError } from './error-masker';
import type { Operation } from './operation';
import { nextTurn, pacer } from '../../slices/turns';

/** Runs a caller's query. Past a limit it throws the refusal, and no part of the answer is kept. */
export async function runQuery(
  documents: Documents,
  request: QueryRequest,
  context: Context,
): Promise<ExecutionResult> {
  // Each stage can take a tenth of a second for a request at the limits.
  const pace = pacer();
  const prepared = documents.prepare(request.query);
  if (!prepared.ok) return { errors: prepared.errors };
  const operation = choose(prepared.operations, request.operationName);

  checkVariables(request.variables);
  await pace();
  const variables = operation.read(request.variables ?? {});
  await pace();
  if (variables.errors.length > 0)
    return { errors: variables.errors.map((error) => new RequestError('BAD_USER_INPUT', error)) };
  const introspects = checkIntrospection(operation, variables.coerced, context.limits);

  const result = await context.meter.watch(() => operation.execute(context, variables));
  checkResponseSize(result, introspects ? withRoomForSchema(context.limits) : context.limits);
  if (isLong(result)) await nextTurn();
  return result;
}

/** Standard introspection passes however low the size limit is set. */
function withRoomForSchema(limits: Limits): Limits {
  return { ...limits, maxResponseBytes: Math.max(limits.maxResponseBytes, 2 ** 20) };
}

function choose(operations: readonly Operation[], name: string | null | undefined): Operation {
  const names = operations.map(({ definition }) => definition.name?.value ?? '');
  if (!name && operations.length > 1)
    throw new SafeError(
      'BAD_USER_INPUT',
      'The document has several operations. Give an operationName.',
    );
  const operation = operations[name ? names.indexOf(name) : 0];
  if (operation === undefined) {
    const shown = name?.slice(0, 200) ?? '';
    const message = `The document has no operation "${shown}". ${didYouMean(shown, names) ?? ''}`;
    throw new SafeError('BAD_USER_INPUT', message.trim());
  }
  if (operation.definition.operation !== OperationTypeNode.QUERY)
    throw new SafeError(
      'BAD_USER_INPUT',
      'This API is read-only: it has queries alone. Models change through the CLI.',
    );
  return operation;
}
