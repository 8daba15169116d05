import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../../core/errors.js';
import { Store, useStore } from '../state/store.js';
import { IconButton } from './controls.js';

const shownDialog = new Store<VNode | undefined>();

export function openDialog(dialog: VNode): void {
  shownDialog.set(dialog);
}

interface Question {
  title: string;
  text: string;
  choices: string[];
  answer(choice: string | undefined): void;
}

const shownQuestion = new Store<Question | undefined>();

/** Asks before work is lost, above any open form. Gives the choice, or undefined for Cancel. */
export function ask(title: string, text: string, choices: string[]): Promise<string | undefined> {
  return new Promise((answer) => shownQuestion.set({ title, text, choices, answer }));
}

/** Cancel has the focus, so that a stray Enter loses nothing. */
function QuestionDialog({ title, text, choices, answer }: Question) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const onClose = () => {
    shownQuestion.set(undefined);
    answer(dialog.current?.returnValue || undefined);
  };
  return (
    <dialog ref={dialog} class="question" role="alertdialog" aria-label={title} onClose={onClose}>
      <header>
        <h2>{title}</h2>
      </header>
      <p class="dialog-body">{text}</p>
      <footer>
        {['', ...choices].map((choice) => (
          <button type="button" key={choice} onClick={() => dialog.current?.close(choice)}>
            {choice || 'Cancel'}
          </button>
        ))}
      </footer>
    </dialog>
  );
}

export function DialogHost() {
  const question = useStore(shownQuestion);
  return (
    <>
      {useStore(shownDialog)}
      {question && <QuestionDialog key={question.title} {...question} />}
    </>
  );
}

interface DialogProps {
  title: string;
  class?: string;
  children: ComponentChildren;
  /** The last is the main one, which Enter takes. If one gives false the dialog stays, and if it throws, says why. */
  actions: { label: string; act(): unknown }[];
  footer?: ComponentChildren;
}

export function Dialog({ title, class: className, children, actions, footer }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  const [problem, setProblem] = useState<string>();
  useLayoutEffect(() => {
    dialog.current?.showModal();
    dialog.current?.querySelector<HTMLElement>('.dialog-body :is(input, select, button)')?.focus();
  }, []);
  const close = () => {
    dialog.current?.close();
    shownDialog.set(undefined);
  };
  const take = async ({ act }: DialogProps['actions'][number]) => {
    try {
      if ((await act()) !== false) close();
    } catch (error) {
      setProblem(messageOf(error));
    }
  };
  const main = actions[actions.length - 1];
  return (
    <dialog ref={dialog} class={className} aria-label={title} onClose={close}>
      <form
        noValidate
        onSubmit={(event) => {
          event.preventDefault();
          take(main);
        }}
      >
        <header>
          <h2>{title}</h2>
          <IconButton icon="close" label="Cancel" onClick={close} />
        </header>
        <div class="dialog-body">{children}</div>
        {problem && (
          <p class="trouble" role="alert">
            {problem}
          </p>
        )}
        <footer>
          {footer}
          {actions.slice(0, -1).map((action) => (
            <button type="button" key={action.label} onClick={() => take(action)}>
              {action.label}
            </button>
          ))}
          <button type="submit" class="primary">
            {main.label}
          </button>
        </footer>
      </form>
    </dialog>
  );
}
