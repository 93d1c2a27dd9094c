import { useState, type ReactElement } from 'react';
import { Icon } from '../common/Icon';
import { session, useOverview } from '../state/session';
import { useStore } from '../state/store';
import { shownHeader } from './asking';
import { ColumnsDialog } from './ColumnsDialog';

/** Asks at once about a table that could not be read. One that was read on an assumption only gets a notice. */
export default function TableQuestions(): ReactElement {
  const { tables } = useOverview();
  const { state } = useStore(session);
  const header = useStore(shownHeader);
  const [asked, setAsked] = useState<string[]>([]);
  const doubted = tables.find(({ doubt }) => doubt);
  const keyOf = ({ path, doubt }: (typeof tables)[number]): string => `${path} ${doubt?.details}`;
  const shown =
    tables.find((table) => table.header === header) ??
    tables.find((table) => !table.isRead && state === 'ready' && !asked.includes(keyOf(table)));
  return (
    <>
      {doubted && (
        <div className={doubted.isRead ? 'notice calm' : 'notice'} role="status">
          <Icon name="warning" />
          <p>
            {doubted.path}
            {doubted.isRead ? ':' : ' was not read.'} {doubted.doubt!.details}
          </p>
          <button className="button" onClick={() => shownHeader.set(doubted.header)}>
            {doubted.isRead ? 'Confirm or change' : 'Say which'}
          </button>
        </div>
      )}
      {shown && (
        <ColumnsDialog
          key={keyOf(shown)}
          table={shown}
          onClose={() => {
            setAsked([...asked, keyOf(shown)]);
            shownHeader.set(null);
          }}
        />
      )}
    </>
  );
}
