import type { ReactNode } from 'react';
import type { PartDetailsFragment } from '../../../generated/operations';
import { ObjectLink } from '../../../ui/objects/object-link';
import { useWords } from '../../../words/use-words';
import { ObjectPage } from '../object-page';

type Parameter = Extract<PartDetailsFragment, { __typename: 'Parameter' }>;

export function ParameterPage({ parameter }: { parameter: Parameter }): ReactNode {
  const { fields } = useWords();
  const { title, parameterType, multiple, options, optionsFrom } = parameter;
  return (
    <ObjectPage
      object={parameter}
      properties={[
        [fields.inputLabel, title],
        [fields.type, <code>{parameterType.toLowerCase()}</code>],
        [fields.takes, multiple ? fields.severalValues : fields.oneValue],
        [fields.default, parameter.default?.join(', ') ?? fields.noDefault],
        [fields.options, options?.join(', ')],
        [fields.optionsFrom, optionsFrom && <ObjectLink object={optionsFrom} />],
      ]}
    />
  );
}
