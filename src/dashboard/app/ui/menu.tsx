import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { moveFocus } from './controls.js';
import { attempt } from './toast.js';

export interface MenuItem {
  label: string;
  act(): unknown;
  isChecked?: boolean;
  /** Whether a line stands above it. */
  startsGroup?: boolean;
}

interface MenuProps {
  children: ComponentChildren;
  /** For a button whose content does not name it. */
  label?: string;
  title?: string;
  class?: string;
  /** The series that it belongs to, which F1 explains. */
  series?: string;
  items(): (MenuItem | false)[];
}

const EDGE = 8;

function placeBelow(list: HTMLElement, button: HTMLElement): void {
  const { left, bottom } = button.getBoundingClientRect();
  list.style.left = `${Math.max(EDGE, Math.min(left, innerWidth - list.offsetWidth - EDGE))}px`;
  list.style.top = `${Math.max(EDGE, Math.min(bottom + 4, innerHeight - list.offsetHeight - EDGE))}px`;
}

/** A button that opens a list of actions. */
export function Menu({ children, label, title = label, class: className = 'quiet', series, items }: MenuProps) {
  const [shown, setShown] = useState<MenuItem[]>();
  const button = useRef<HTMLButtonElement>(null);
  const list = useRef<HTMLDivElement>(null);
  const buttons = () => [...(list.current?.querySelectorAll('button') ?? [])];
  useLayoutEffect(() => {
    if (!list.current || !button.current) return;
    list.current.showPopover();
    placeBelow(list.current, button.current);
    buttons()[0]?.focus();
  }, [shown]);
  const close = () => {
    button.current?.focus();
    setShown(undefined);
  };
  return (
    <>
      <button
        type="button"
        ref={button}
        class={className}
        title={title}
        aria-label={label}
        data-series={series}
        aria-haspopup="menu"
        aria-expanded={shown !== undefined}
        onMouseDown={(event) => shown && event.preventDefault()}
        onClick={() => (shown ? close() : setShown(items().filter((item) => item !== false)))}
      >
        {children}
      </button>
      {shown && (
        <div
          ref={list}
          class="menu"
          role="menu"
          popover="manual"
          onMouseDown={(event) => event.preventDefault()}
          onFocusOut={({ relatedTarget }) => list.current?.contains(relatedTarget as Node) || setShown(undefined)}
          onKeyDown={(event) => {
            event.stopPropagation();
            if (event.key === 'Escape') close();
            else moveFocus(event, buttons());
          }}
        >
          {shown.map(({ label: text, act, isChecked, startsGroup }, index) => (
            <button
              type="button"
              key={index}
              class={startsGroup ? 'starts-group' : undefined}
              tabIndex={-1}
              {...(isChecked === undefined
                ? { role: 'menuitem' }
                : { role: 'menuitemcheckbox', 'aria-checked': isChecked })}
              onClick={() => {
                close();
                attempt(act);
              }}
            >
              {text}
            </button>
          ))}
        </div>
      )}
    </>
  );
}
