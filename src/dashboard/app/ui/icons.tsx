const PATHS = {
  logo: 'M2.5 11.5l3.5-5 3.5 3 4-5.5',
  play: 'M4.5 2.8v10.4L13 8z',
  pause: 'M5.5 3v10M10.5 3v10',
  step: 'M3.5 3.3v9.4L10 8zM12.5 3v10',
  close: 'M4 4l8 8M12 4l-8 8',
  more: 'M3 8h.4M7.8 8h.4M12.6 8h.4',
  down: 'M4.5 6.5L8 10l3.5-3.5',
  maximise: 'M9.5 3H13v3.5M13 3L9.5 6.5M6.5 13H3V9.5M3 13l3.5-3.5',
  restore: 'M13 6.5H9.5V3M9.5 6.5L13 3M3 9.5h3.5V13M6.5 9.5L3 13',
  first: 'M4 3.5v9M12 4L8 8l4 4',
  last: 'M12 3.5v9M4 4l4 4-4 4',
  help: 'M5.3 5.6a2.7 2.7 0 1 1 4 2.4c-.9.5-1.3 1-1.3 2M8 13h.01',
  theme: 'M13.2 9.6A5.5 5.5 0 0 1 6.4 2.8a5.5 5.5 0 1 0 6.8 6.8z',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
