import type { ReactNode } from 'react';
import type { FormatOptions } from '../../../../model/format-number';
import { formatSamples } from './format-samples';
import { Card } from '../../../ui/layout/card';
import { Icon } from '../../../ui/marks/icon';
import { Notice } from '../../../ui/states/notice';
import { useWords } from '../../../words/use-words';

export function FormatCard({ format }: { format: FormatOptions }): ReactNode {
  const words = useWords();
  const samples = formatSamples(format, words.locale);
  return (
    <Card title={words.object.format} count={words.object.formatHint}>
      {samples === undefined && <Notice tone="warn">{words.object.badFormat}</Notice>}
      <ul className="samples">
        {samples?.map(({ value, shown }) => (
          <li key={value}>
            <code className="faint">{value}</code>
            <Icon name="right" />
            <strong>{shown}</strong>
          </li>
        ))}
      </ul>
    </Card>
  );
}
