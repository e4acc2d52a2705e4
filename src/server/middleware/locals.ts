import type { Request, Response } from 'express';
import type { Viewer } from '../../store/catalog';

/** What the server learns about a request as it goes, for the APIs and for the log. */
export interface Locals {
  requestId: string;
  address: string;
  /** Set once the guard has let the caller in. */
  viewer?: Viewer;
  api?: string;
  /** The request as the response cache knows it, if its reply may be kept. */
  asked?: string;
  /** The error code that the server itself answered with, and what the caller was not told. */
  code?: string;
  cause?: string;
  error?: unknown;
  /** The first error in a GraphQL answer, whose status may well be 200. */
  queryErrorCode?: string;
}

export function localsOf(response: Response): Locals {
  return response.locals as Locals;
}

export function viewerOf(response: Response): Viewer {
  const { viewer } = localsOf(response);
  if (viewer === undefined) throw new Error('An API was reached without the guard.');
  return viewer;
}

/** Of a response that has closed. For a client that left first it is 499, as nginx logs it. */
export function statusOf(response: Response): number {
  return response.writableEnded ? response.statusCode : 499;
}

/** The query string is left out: it may hold a signed link, or a key sent the wrong way. */
export function pathOf({ originalUrl }: Request): string {
  return (originalUrl.split('?', 1)[0] ?? '').slice(0, 500);
}
