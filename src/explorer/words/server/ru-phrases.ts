import type { Catalogue } from './create-translator';

/** What no one piece of the server's source spells: single words, and what it puts together from several pieces. */
export const RU_PHRASES: Catalogue = {
  // Names, and lists of them.
  '"{}"': '«{1}»',
  '"{}", {}': '«{1}», <2>',
  '"{}" and {}': '«{1}» и <2>',
  '"{}" or {}': '«{1}» или <2>',
  "'{}'": '«{1}»',
  "'{}', {}": '«{1}», <2>',
  "'{}' or {}": '«{1}» или <2>',
  '[{}]': '[{1}]',
  '[{}], {}': '[{1}], <2>',
  '[{}] or {}': '[{1}] или <2>',
  '{} "{}"': '<1> «{2}»|<1 of> «{2}»',
  '{} "{}", {}': '<1> «{2}», <3>',
  '{} "{}" and {}': '<1> «{2}» и <3>',
  others: 'другие',
  '{} more': 'ещё {1}',

  // What is said of a part of the model.
  '{} "{}": {}': '<1> «{2}»: <3?>',
  '{} "{}" {}': '<1> «{2}» <3>',
  '{} "{}", character {} of its {}: {}': '<1> «{2}», символ {3} <4 of>: <5?>',

  // The kinds of part.
  measure: 'показатель|показателя',
  dimension: 'измерение|измерения',
  fact: 'факт|факта',
  element: 'элемент|элемента',
  relationship: 'связь|связи',
  view: 'набор данных|набора данных',
  parameter: 'параметр|параметра',
  policy: 'политика|политики',
  connection: 'подключение|подключения',
  schema: 'схема|схемы',
  column: 'столбец|столбца',
  version: 'версия|версии',
  'SQL model': 'SQL-модель|SQL-модели',
  dataset: 'таблица|таблицы',
  cube: 'куб|куба',
  member: 'элемент|элемента',
  metric: 'метрика|метрики',
  field: 'поле|поля',
  input: 'вход|входа',
  source: 'источник|источника',

  // Their properties.
  formula: 'формула|формулы',
  filter: 'фильтр|фильтра',
  condition: 'условие|условия',
  rows: 'правило|правила',
  mask: 'маска|маски',
  type: 'тип|типа',
  aggregation: 'агрегация|агрегации',
  numerator: 'числитель|числителя',
  denominator: 'знаменатель|знаменателя',
  shift: 'сдвиг',
  window: 'окно',

  // Formulas.
  text: 'текст|текста',
  reference: 'ссылка|ссылки',
  'IN or BETWEEN': 'IN или BETWEEN',
  'found "{}"': 'стоит «{1}»',
  '1 argument': 'один аргумент',
  '{} arguments': 'такое число аргументов: {1}',
  'Write {}({}).': 'Напишите {1}({2}).',
  'Write COUNT(value) or COUNT(*).': 'Напишите COUNT(значение) или COUNT(*).',
  'A number takes a decimal point and no comma: write {} or {}.':
    'В числе ставится точка, а не запятая: напишите {1} или {2}.',

  // Queries, and what the validator says of one.
  "Operator '{}' {}": 'Оператор «{1}» <2>',
  'expected {}, received {}': 'ожидается {1}, а получено {2}',
  'expected one of {}': 'ожидается одно из значений {1}',
  'Too small: expected {} to be {}': 'значение типа {1} слишком мало, нужно {2}',
  'Too big: expected {} to be {}': 'значение типа {1} слишком велико, нужно {2}',

  // What follows a colon is the warehouse's or the template's own text.
  'The connection to the warehouse failed.': 'Соединение с хранилищем прервалось.',
  'The connection to the warehouse failed: {}': 'Соединение с хранилищем прервалось: {1}',
  'The warehouse cannot be reached.': 'Хранилище недоступно.',
  'The warehouse cannot be reached: {}': 'Хранилище недоступно: {1}',
  'The statement failed.': 'Запрос завершился ошибкой.',
  'The statement failed: {}': 'Запрос завершился ошибкой: {1}',
  'Its template cannot be rendered: {}.': 'Шаблон не удаётся раскрыть: <1?>.',
  'There is the {}.': 'Есть <1>.',
  'Version "{}" is gone.': 'Версии «{1}» больше нет.',
};
