import { GraphiQL, HISTORY_PLUGIN } from 'graphiql';
import 'graphiql/setup-workers/vite';
import 'graphiql/style.css';
import { use, useMemo, type ReactNode } from 'react';

import { textOf } from '../../api/request';
import {
  MeasuresAndFormulasDocument,
  SqlOfAMartDocument,
  TablesAndJoinsDocument,
  WhatDependsOnAFactDocument,
  WhatIsBrokenDocument,
} from '../../generated/operations';
import { ScopeContext } from '../../navigation/scope';
import { oneOf, setParameters, useParameters } from '../../navigation/use-parameters';
import { editorStorage } from '../../preferences/editor-storage';
import { useTheme } from '../../preferences/use-theme';
import { Page } from '../../ui/layout/page';
import { Select } from '../../ui/controls/select';
import { useWords } from '../../words/use-words';

import { transport } from './transport';

const EXAMPLES = {
  measures: textOf(MeasuresAndFormulasDocument),
  joins: textOf(TablesAndJoinsDocument),
  impact: textOf(WhatDependsOnAFactDocument),
  sql: textOf(SqlOfAMartDocument),
  health: textOf(WhatIsBrokenDocument),
};
const NAMES = Object.keys(EXAMPLES) as (keyof typeof EXAMPLES)[];
const PLUGINS = [HISTORY_PLUGIN];

export function GraphiqlView(): ReactNode {
  const words = useWords();
  const scope = use(ScopeContext);
  const parameters = useParameters();
  const [theme] = useTheme();
  const example = oneOf(NAMES, parameters.get('example')) ?? 'measures';
  const variables = JSON.stringify(
    { project: scope?.project.name ?? '', version: scope?.version.name ?? '' },
    null,
    2,
  );
  // The address is read when an editor opens. From then on the editor writes it.
  const editor = useMemo(
    () => ({
      initialQuery: parameters.get('query') ?? EXAMPLES[example],
      initialVariables: parameters.get('variables') ?? variables,
      storage: editorStorage(),
    }),
    [example],
  );
  return (
    <Page
      fills
      title={words.views.graphiql}
      lead={words.leads.graphiql}
      actions={
        <label className="inline-label">
          {words.graphiql.example}
          <Select
            label={words.graphiql.example}
            value={example}
            options={NAMES.map((name) => [name, words.graphiql.examples[name]])}
            onChange={(name) =>
              setParameters(
                { example: name, query: undefined, variables: undefined },
                { replace: false },
              )
            }
          />
        </label>
      }
    >
      <div className="card editor-frame" lang="en">
        <GraphiQL
          key={example}
          {...editor}
          transport={transport}
          plugins={PLUGINS}
          forcedTheme={theme}
          isHeadersEditorEnabled={false}
          showPersistHeadersSettings={false}
          defaultEditorToolsVisibility="variables"
          onEditQuery={(text) => share('query', text, EXAMPLES[example])}
          onEditVariables={(text) => share('variables', text, variables)}
        />
      </div>
    </Page>
  );
}

/** Servers and proxies refuse a longer address. */
const LONGEST_SHARED = 3500;

function share(parameter: string, text: string, unedited: string): void {
  const fits = encodeURIComponent(text).length <= LONGEST_SHARED;
  setParameters({ [parameter]: fits && text !== unedited ? text : undefined });
}
