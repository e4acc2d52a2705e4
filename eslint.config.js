const js = require('@eslint/js');
const importX = require('eslint-plugin-import-x');
const globals = require('globals');
const ts = require('typescript-eslint');

/** What each folder of `src` may import, besides `slices`. `server` and `cli` are wiring and may import all of these. */
const mayImport = {
  slices: [],
  formula: [],
  sqltext: ['formula'],
  model: ['sqltext', 'formula'],
  plan: ['model', 'sqltext', 'formula'],
  sql: ['plan', 'model', 'sqltext', 'formula'],
  analysis: ['plan', 'model', 'sqltext', 'formula'],
  formats: ['warehouse/warehouse-schema.ts', 'model', 'sqltext', 'formula'],
  warehouse: [],
  run: ['warehouse', 'sql', 'plan', 'model', 'sqltext', 'formula'],
  store: ['model', 'warehouse/ssl-mode.ts'],
  access: ['store'],
  exports: [],
  graphql: [
    'formula',
    'sqltext',
    'model',
    'plan',
    'sql',
    'analysis',
    'warehouse',
    'run',
    'store',
    'access',
    'exports',
  ],
  rest: ['model/engines.ts', 'graphql/executor.ts', 'exports'],
  mcp: ['model/engines.ts', 'graphql/executor.ts', 'exports'],
  explorer: ['model/engines.ts', 'model/format-date.ts', 'model/format-number.ts'],
  library: ['formats', 'sql', 'plan', 'model', 'sqltext', 'formula'],
};

const ENGINE_NAMES = 'postgresql|clickhouse|sqlserver|duckdb|bigquery|snowflake|databricks';

const zones = Object.entries(mayImport).map(([folder, allowed]) => ({
  target: `./src/${folder}`,
  from: './src',
  except: [...new Set([folder, 'slices', ...allowed])].map((path) => `./${path}`),
  message: `src/${folder} may import ${allowed.join(', ') || 'nothing else'}.`,
}));

zones.push({ target: './src/server', from: './src/cli', message: 'The CLI starts the server.' });

module.exports = [
  { ignores: ['dist', 'coverage', '.cache', '**/generated', '**/node_modules'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  ...ts.configs.strictTypeChecked.map((config) => ({ ...config, files: ['src/**/*.{ts,tsx}'] })),
  {
    files: ['src/**/*.{ts,tsx}'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: __dirname } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts', '.tsx'] },
      'import-x/resolver-next': [
        importX.createNodeResolver({
          extensions: ['.ts', '.tsx', '.js'],
          extensionAlias: { '.js': ['.ts', '.js'] },
        }),
      ],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { ignoreRestSiblings: true, argsIgnorePattern: '^_' },
      ],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      'import-x/no-default-export': 'error',
      'import-x/no-restricted-paths': ['error', { basePath: __dirname, zones }],
      'max-lines': ['error', { max: 400 }],
    },
  },
  // Only the table of engines, and the code that writes, reads or runs an engine's SQL, knows its name.
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: ['src/model/engines.ts', 'src/{sql/dialects,sqltext,warehouse}/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: `:not(TSLiteralType) > Literal[value=/^(${ENGINE_NAMES}|${ENGINE_NAMES.toUpperCase()})$/]`,
          message: 'Ask for a trait in model/engines.ts, not for an engine by name.',
        },
      ],
    },
  },
  // TypeGraphQL declares each type as a class, also where its values are the model's plain data.
  {
    files: ['src/graphql/**/*.ts'],
    rules: { '@typescript-eslint/no-unsafe-class-instance-assignment': 'off' },
  },
  ...ts.configs.recommended.map((config) => ({
    ...config,
    files: ['{test,bench,scripts}/**/*.ts', '*.{ts,mts}'],
  })),
  {
    files: ['{test,bench}/**/*.ts'],
    languageOptions: { globals: globals.jest },
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { ignoreRestSiblings: true, argsIgnorePattern: '^_' },
      ],
    },
  },
];
