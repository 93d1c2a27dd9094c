/** `--columns`, which takes what the page would ask about a table. */
import { InvalidArgumentError } from 'commander';
import { isTimeZone } from '../../base/time';
import { DATE_ORDERS, FIELD_NAMES, type TableAnswer } from '../../pipeline/api/inputTables';

/** Adds `timestamp=Zeit,zone=UTC` to what the option has said before. A column's name may hold commas. */
export function parseColumns(text: string, earlier: TableAnswer = {}): TableAnswer {
  const answer = { ...earlier };
  for (const pair of text.split(/,(?=\s*\w+\s*=)/)) {
    const [, key, value] = /^\s*(\w+)\s*=\s*(.*?)\s*$/s.exec(pair) ?? [];
    const field = FIELD_NAMES.find((name) => name === key);
    const dateOrder = DATE_ORDERS.find((order) => order === value);
    if (field) answer.columns = { ...answer.columns, [field]: value };
    else if (key === 'zone' && isTimeZone(value)) answer.zone = value;
    else if (key === 'dates' && dateOrder) answer.dateOrder = dateOrder;
    else
      throw new InvalidArgumentError(
        `“${pair}” is not zone=ZONE with an IANA zone, dates=dmy, dates=mdy or FIELD=COLUMN. The fields are ${FIELD_NAMES.join(', ')}.`,
      );
  }
  return answer;
}
