import { types } from 'node:util';
import { destination, pino, type DestinationStream, type Logger } from 'pino';
import type { Settings } from '../settings';

/** One JSON object a line, on stderr. Whatever is logged, keys, passwords and signatures are not. */
export function createLogger(
  { logLevel }: Pick<Settings, 'logLevel'>,
  // If nothing reads the log, lines are dropped rather than requests held up.
  stream: DestinationStream = destination({
    fd: 2,
    sync: false,
    maxLength: 8 * 1024 * 1024,
    ...GATHERED,
  }),
): Logger {
  return pino(
    {
      level: logLevel,
      base: { pid: process.pid },
      timestamp,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: describeError },
      hooks: {
        streamWrite: (line) =>
          MAY_HOLD_SECRETS.test(line) ? line.replace(SECRETS, '[redacted]') : line,
      },
    },
    stream,
  );
}

/** A write for each line would cost more than a cached answer does. */
const GATHERED = { minLength: 8192, periodicFlush: 50 };

let lastSecond = { at: 0, text: '' };

/** What `toISOString` gives, which is slow, so it is asked once a second. */
function timestamp(): string {
  const now = Date.now();
  const ms = now % 1000;
  if (lastSecond.at !== now - ms)
    lastSecond = { at: now - ms, text: new Date(now).toISOString().slice(0, -4) };
  return `,"time":"${lastSecond.text}${String(ms).padStart(3, '0')}Z"`;
}

const MAY_HOLD_SECRETS = /mg_|:\/\/|=/i;

/** One of our keys, the credentials in a URL, or the value of a parameter that grants access. */
const SECRETS =
  /mg_[\da-f]{48}|(?<=:\/\/)[^\s"\\/]+(?=@)|(?<=(?:password|signature|credential|token)=)[^\s"\\&]+/gi;

/** Errors carry request bodies and database clients as properties, so only these few are kept. */
function describeError(error: unknown, depth = 0): Record<string, unknown> {
  if (!types.isNativeError(error)) return { message: String(error) };
  return {
    type: error.name,
    message: error.message,
    code: 'code' in error && typeof error.code === 'string' ? error.code : undefined,
    stack: error.stack,
    cause:
      error.cause !== undefined && depth < 3 ? describeError(error.cause, depth + 1) : undefined,
  };
}
