import type { z } from 'zod';
import type { Session } from '../graphql/executor';
import type { ErrorCode } from './error-catalogue';
import type { Language } from '../exports/v1-values';
import type { Parameters, ValuesOf } from './parameters';
import type { Values } from './http/read-parameters';

/** One endpoint. The router and the OpenAPI file both read this. */
export interface Route<P extends Parameters = Parameters, Body = object> {
  /** Its `operationId`. */
  readonly name: string;
  readonly method?: 'POST';
  /** Its placeholders are, in order, the ids of the project, the version and a part of that. */
  readonly path: string;
  readonly summary: string;
  readonly query: P;
  /** What may be given in a JSON body as well. */
  readonly body?: Parameters;
  readonly response: z.ZodType<Body>;
  /** The code for when `answer` or `workbook` finds nothing. */
  readonly notFound?: ErrorCode;
  answer(call: Call<ValuesOf<P>>): Promise<NoInfer<Body> | undefined>;
  /** Whether the answer takes so much memory that only one such is made at a time. */
  isLarge?(call: Call<ValuesOf<P>>): Promise<boolean>;
  /** Answers `format=xlsx`. */
  workbook?(call: Call<ValuesOf<P>>): Promise<Download>;
  /** The router ends the answer with `exported_at`, so that the rest can be cached. */
  readonly isStamped?: true;
}

export type Download = { readonly downloadUrl: string } | null | undefined;

export interface Call<V = Values> {
  readonly session: Session;
  readonly ids: Ids;
  readonly language: Language;
  readonly values: V;
}

/** Each is `NO_ID` where the path has none, or one that nothing can have. */
export interface Ids {
  readonly project: number;
  readonly version: number;
  readonly id: number;
}

export const NO_ID = -1;

/** Checks a route's answer against its schema's type. */
export function defineRoute<P extends Parameters, Body extends object>(
  route: Route<P, Body>,
): Route {
  return route;
}

/** One of the two APIs, with the codes in which they differ. */
export interface RestApi {
  readonly prefix: string;
  readonly tag: string;
  readonly routes: readonly Route[];
  readonly codes: Readonly<Record<'invalid' | 'project' | 'version', ErrorCode>>;
  /** Otherwise a malformed id is one that is not found. */
  readonly refusesMalformedIds: boolean;
}
