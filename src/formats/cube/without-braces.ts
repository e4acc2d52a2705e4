/** `orders.status` for `{orders.status}` or `${orders.status}`. A reference may also be written bare. */
export function withoutBraces(reference: string): string {
  return reference.replace(/^\$?\{(.*)\}$/s, '$1').trim();
}
