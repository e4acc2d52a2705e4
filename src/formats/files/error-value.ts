/** What Excel, in English and Russian, LibreOffice and Google Sheets save for a formula that failed. */
const ERROR_VALUE =
  /^(#(REF|DIV\/0|VALUE|NUM|NULL|SPILL|CALC|ERROR|ССЫЛКА|ДЕЛ\/0|ЗНАЧ|ЧИСЛО|ПУСТО)!|#(NAME|ИМЯ)\?|#N\/A|#Н\/Д|Err:5\d\d)$/;

export function isErrorValue(text: string): boolean {
  return ERROR_VALUE.test(text);
}
