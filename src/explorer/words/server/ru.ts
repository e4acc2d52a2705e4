import { createTranslator, type Catalogue } from './create-translator';
import formulas from './ru/formulas.json';
import imports from './ru/imports.json';
import model from './ru/model.json';
import queries from './ru/queries.json';
import requests from './ru/requests.json';
import rest from './ru/rest.json';
import { RU_CHANGES } from './ru-changes';
import { RU_PHRASES } from './ru-phrases';

/** The keys of these files are the server's own text, and a test holds them to its source. */
export const RU_SENTENCES: Catalogue = {
  ...formulas,
  ...imports,
  ...model,
  ...queries,
  ...requests,
  ...rest,
};

export const server = createTranslator({ ...RU_PHRASES, ...RU_SENTENCES });
export const change = createTranslator(RU_CHANGES);
