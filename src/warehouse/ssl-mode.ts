/** The modes that libpq takes to ask for less than a checked certificate and host name. */
const LENIENT_MODE = /(?<=[?&]sslmode=)(prefer|require|verify-ca)(?=&|$)/;
const LIBPQ_MEANING = /[?&]uselibpqcompat=true(&|$)/;

/** The driver is to change what these modes mean, and no upgrade should weaken a connection. */
export function pinSslMode(url: string): string {
  return LIBPQ_MEANING.test(url) ? url : url.replace(LENIENT_MODE, 'verify-full');
}

/** libpq's `prefer` goes on unencrypted where the server has no TLS. The driver's does not. */
export function withoutTls(url: string, error: unknown): string | undefined {
  const isPreferred = LIBPQ_MEANING.test(url) && LENIENT_MODE.exec(url)?.[0] === 'prefer';
  return isPreferred && lacksTls(error) ? url.replace(LENIENT_MODE, 'disable') : undefined;
}

/** What to add to the message of a failed connection, if the URL's `sslmode` may have misled. */
export function sslModeHint(url: string, error: unknown): string {
  const mode = LENIENT_MODE.exec(url)?.[0];
  const isAboutTls =
    lacksTls(error) || /CERT|UNABLE_TO_VERIFY/.test(String((error as { code?: unknown }).code));
  if (mode === undefined || LIBPQ_MEANING.test(url) || !isAboutTls) return '';
  return ` Here sslmode=${mode} means verify-full: it needs TLS, a trusted certificate and the right host name. Name the server's authority with sslrootcert=FILE, or add uselibpqcompat=true for the meaning that the mode has in psql.`;
}

function lacksTls(error: unknown): boolean {
  return String(error).includes('does not support SSL');
}
