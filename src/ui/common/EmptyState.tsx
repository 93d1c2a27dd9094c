import type { ReactElement, ReactNode } from 'react';

/** Stands where content would be, and says what to do next. */
export function EmptyState({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <div className="empty-state">
      <h2>{title}</h2>
      {children}
    </div>
  );
}
