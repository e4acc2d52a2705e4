import type { ReactNode } from 'react';
import { useVersionQuery } from '../../api/use-version-query';
import {
  ElementPageDocument,
  MartPageDocument,
  PartPageDocument,
  type Kind,
} from '../../generated/operations';
import { useParameters } from '../../navigation/use-parameters';
import { Loaded } from '../../ui/states/loaded';
import { ElementPage } from './element/element-page';
import { MartPage } from './mart/mart-page';
import { MissingObject } from './missing-object';
import { PartPage } from './parts/part-page';

/** The page of the object that the address names. */
export function ObjectView({ kind }: { kind: Kind }): ReactNode {
  const name = useParameters().get('name') ?? '';
  const isElement = kind === 'MEASURE' || kind === 'DIMENSION' || kind === 'FACT';
  const View = isElement ? ElementView : kind === 'DATA_MART' ? MartView : PartView;
  return <View kind={kind} name={name} />;
}

interface Props {
  readonly kind: Kind;
  readonly name: string;
}

function ElementView(props: Props): ReactNode {
  return (
    <Loaded query={useVersionQuery(ElementPageDocument, { name: props.name })} shape="page">
      {({ element }) =>
        element ? <ElementPage element={element} /> : <MissingObject {...props} />
      }
    </Loaded>
  );
}

function MartView(props: Props): ReactNode {
  return (
    <Loaded query={useVersionQuery(MartPageDocument, { name: props.name })} shape="page">
      {({ dataMart }) => (dataMart ? <MartPage mart={dataMart} /> : <MissingObject {...props} />)}
    </Loaded>
  );
}

function PartView(props: Props): ReactNode {
  return (
    <Loaded query={useVersionQuery(PartPageDocument, props)} shape="page">
      {({ lookup: { node } }) => (node ? <PartPage part={node} /> : <MissingObject {...props} />)}
    </Loaded>
  );
}
