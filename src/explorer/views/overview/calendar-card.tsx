import type { ReactNode } from 'react';
import type { VersionOf } from '../../api/use-version-query';
import type { OverviewQuery } from '../../generated/operations';
import { Card } from '../../ui/layout/card';
import { Properties } from '../../ui/layout/properties';
import { useWords } from '../../words/use-words';
import { GrainList } from '../object/element/grain-list';

export function CalendarCard({ calendar }: Pick<VersionOf<OverviewQuery>, 'calendar'>): ReactNode {
  const { fields, locale } = useWords();
  const { timezone, weekStart, fiscalYearStart, grains } = calendar;
  const nameOf = (part: Intl.DateTimeFormatOptions, month: number, day: number): string =>
    new Intl.DateTimeFormat(locale, part).format(new Date(2023, month - 1, day));
  return (
    <Card title={fields.calendar}>
      <div className="summary">
        <Properties
          of={[
            [fields.timezone, timezone],
            // 1 January 2023 was a Sunday.
            [fields.weekStart, nameOf({ weekday: 'long' }, 1, 1 + weekStart)],
            [fields.fiscalYearStart, nameOf({ month: 'long' }, fiscalYearStart, 1)],
            [fields.grains, grains.length > 0 && <GrainList grains={grains} />],
          ]}
        />
      </div>
    </Card>
  );
}
