import type { SourceFragment } from '../../generated/operations';
import { Breakable } from '../../ui/layout/breakable';
import type { Property } from '../../ui/layout/properties';
import type { Words } from '../../words/use-words';

export function sourceProperties(
  source: Partial<SourceFragment> | null,
  { fields }: Words,
): Property[] {
  const path = [source?.database, source?.schema, source?.table, source?.column]
    .filter(Boolean)
    .join('.');
  return [
    [fields.connection, source?.connection],
    [
      fields.source,
      path && (
        <code>
          <Breakable text={path} />
        </code>
      ),
    ],
  ];
}
