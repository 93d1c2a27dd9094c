import { useEffect, useRef, useState, type ReactElement, type ReactNode } from 'react';
import { Icon } from './Icon';

interface Props {
  /** The panel's accessible name. */
  name: string;
  label: ReactNode;
  /** Marks the button as holding a choice. */
  active?: boolean;
  align?: 'start' | 'end';
  children: ReactNode;
}

/** A button with a panel below it. Escape, a click or focus elsewhere, or submitting a form in it closes it. */
export function Popover({ name, label, active, align = 'start', children }: Props): ReactElement {
  const [open, setOpen] = useState(false);
  const root = useRef<HTMLDivElement>(null);
  const button = useRef<HTMLButtonElement>(null);

  useEffect(() => {
    if (!open) return undefined;
    const closeIfOutside = (event: Event): void => {
      // Clicking a label first gives focus to a focusable ancestor, which is not leaving.
      const target = event.target as Node;
      const passing = event.type === 'focusin' && target.contains(root.current);
      if (!passing && !root.current?.contains(target)) setOpen(false);
    };
    const listening = new AbortController();
    document.addEventListener('pointerdown', closeIfOutside, listening);
    document.addEventListener('focusin', closeIfOutside, listening);
    return () => listening.abort();
  }, [open]);

  function close(): void {
    setOpen(false);
    button.current?.focus();
  }

  return (
    <div
      className="popover"
      ref={root}
      onSubmit={(event) => {
        event.preventDefault();
        close();
      }}
      onKeyDown={(event) => {
        if (!open || event.key !== 'Escape') return;
        event.stopPropagation();
        close();
      }}
    >
      <button
        ref={button}
        className={active ? 'button active' : 'button'}
        aria-haspopup="dialog"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        {label}
        <Icon name="chevron" />
      </button>
      {open && (
        <div className={`popover-panel ${align}`} role="dialog" aria-label={name}>
          {children}
        </div>
      )}
    </div>
  );
}
