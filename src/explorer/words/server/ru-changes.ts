import type { Catalogue } from './create-translator';

/** The words of a diff. Its names have no quotes, so these entries would misread any other text. A model file's keys stay. */
export const RU_CHANGES: Catalogue = {
  // What has changed.
  'formula in {}': 'formula в {1}',
  'column in {}': 'column в {1}',
  'sql in {}': 'sql в {1}',
  'level in {}': 'level в {1}',
  'place in {}': 'привязка в {1}',
  '{} of {}': '{1} у {2}',
  '{} of column {}': '{1} у столбца {2}',
  '{} of the project': '{1} проекта',
  'attribute {}': 'атрибут {1}',
  'measure {}': 'показатель {1}',
  'dimension {}': 'измерение {1}',
  'fact {}': 'факт {1}',
  'member {}': 'элемент {1}',
  'column {}': 'столбец {1}',
  'described column {}': 'описанный столбец {1}',
  'cached table {}': 'сохранённая таблица {1}',
  'filter on {}': 'фильтр по {1}',
  'measure attribute {}': 'атрибут показателя {1}',
  'id of measure attribute {}': 'id атрибута показателя {1}',
  'unused formula': 'неиспользуемая формула',
  'fact table': 'таблица фактов',
  'column order': 'порядок столбцов',
  'member order': 'порядок элементов',
  'SQL error': 'ошибка SQL',
  invalid: 'причина, по которой нет SQL',

  // What it was and is, where the server says that in words.
  'not mapped': 'столбец не указан',
  'computed differently': 'вычисляется иначе',
  'as they were': 'прежние',
  'may differ': 'могут отличаться',
  'from no column': 'не из столбцов',
  'from {}': 'из {1}',
  'from {} and {} more': 'из {1} и ещё {2}',
};
