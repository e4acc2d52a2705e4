import type { ReactNode } from 'react';
import type { ReferenceFragment } from '../../generated/operations';
import { Link } from '../../navigation/link';
import { addressOf, useScope } from '../../navigation/scope';
import { Breakable } from '../layout/breakable';
import { Icon } from '../marks/icon';

export function ObjectLink({ object }: { object: ReferenceFragment }): ReactNode {
  return (
    <Link className="object-link" data-kind={object.kind} href={addressOf(useScope(), object)}>
      <Icon name={object.kind} />
      <span>
        <Breakable text={object.name} />
      </span>
    </Link>
  );
}
