import { Component, type ReactNode } from 'react';
import { messageOf } from '../../base/errors';
import { EmptyState } from '../common/EmptyState';

/** Keeps a view that fails from taking the page, and the open results, with it. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { message: string | null }> {
  override state = { message: null };

  static getDerivedStateFromError(error: unknown): { message: string } {
    return { message: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.message === null) return this.props.children;
    return (
      <EmptyState title="This view could not be shown">
        <p role="alert">{this.state.message}</p>
        <p>Your results are still open in the other views.</p>
      </EmptyState>
    );
  }
}
