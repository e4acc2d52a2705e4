import { Fragment, type ReactNode } from 'react';

/** A name that may break after a dot or an underscore, as words do at a space. */
export function Breakable({ text }: { text: string }): ReactNode {
  return text.split(/(?<=[._])/).map((part, index) => (
    <Fragment key={index}>
      {index > 0 && <wbr />}
      {part}
    </Fragment>
  ));
}
