import { ShellDocument } from '../generated/operations';
import { apiKey } from './api-key';
import { request } from './request';

/**
 * Signs in from a `#key=…` link, and leaves the key neither in the address nor in the tab's history.
 * A link may be old, so its key replaces another only once the server has accepted it.
 */
export async function takeKeyFromAddress(): Promise<void> {
  const given = /^#key=(.*)$/.exec(location.hash)?.[1];
  if (given === undefined) return;
  history.replaceState(null, '', location.pathname + location.search);
  const key = new URLSearchParams(`key=${given.replaceAll('+', '%2B')}`).get('key');
  if (!key || key === apiKey.get()) return;
  const isAccepted =
    apiKey.get() === undefined ||
    (await request(ShellDocument, {}, { key }).then(
      () => true,
      () => false,
    ));
  if (isAccepted) apiKey.set(key);
}
