import type { Request, Response } from 'express';
import type { Session } from '../session';

/** A finished answer, which can be sent to any number of requests. It must not hold on to the first. */
export interface Reply {
  /** In bytes. */
  readonly size: number;
  send(request: Request, response: Response): void;
}

/** Offers a successful reply for those who ask the same again. */
export type KeepReply = (reply: Reply, session: Session, response: Response) => Promise<void>;
