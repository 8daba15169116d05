import type { ComponentChildren, HTMLAttributes } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import uPlot from 'uplot';
import { usePalette } from '../state/theme.js';
import type { Figure } from './figure.js';
import { dataOf, marginsOf, optionsOf, structureOf } from './uplot-options.js';

/** Follows the size of the element that is given the ref, in whole pixels. It is zero until that has been laid out. */
export function useSize<Sized extends HTMLElement = HTMLDivElement>() {
  const ref = useRef<Sized>(null);
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      const [width, height] = [Math.floor(contentRect.width), Math.floor(contentRect.height)];
      if (width > 0) setSize((old) => (old.width === width && old.height === height ? old : { width, height }));
    });
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  return { ref, ...size };
}

interface PlotProps {
  /** It is drawn again only when this is a new object. */
  figure: Figure;
  label: string;
  /** For the area within the axes, which takes the focus if it handles keys. */
  events?: HTMLAttributes<HTMLDivElement>;
  /** Laid over that area. */
  children?: ComponentChildren;
}

/** Where a pointer is in the area within the axes: from 0 to 1, rightward and upward. */
export function placeOf({ clientX, clientY, currentTarget }: MouseEvent) {
  const { left, bottom, width, height } = (currentTarget as HTMLElement).getBoundingClientRect();
  return { across: (clientX - left) / width, up: (bottom - clientY) / height, width, height };
}

export function Plot({ figure, label, events, children }: PlotProps) {
  const { ref, width, height } = useSize();
  const canvas = useRef<HTMLDivElement>(null);
  const drawn = useRef<{ plot: uPlot; figure: Figure } | undefined>(undefined);
  const palette = usePalette();
  const hasRoom = width > 80 && height > 40;

  useLayoutEffect(() => {
    if (!hasRoom) return;
    const state = { figure };
    const options = { ...optionsOf(() => state.figure, palette), width, height };
    const plot = new uPlot(options, dataOf(figure), canvas.current as HTMLElement);
    drawn.current = Object.assign(state, { plot });
    return () => {
      drawn.current = undefined;
      plot.destroy();
    };
  }, [structureOf(figure), palette, hasRoom]);

  useLayoutEffect(() => {
    const state = drawn.current;
    if (!state) return;
    const { plot } = state;
    if (plot.width !== width || plot.height !== height) plot.setSize({ width, height });
    if (state.figure === figure) return;
    state.figure = figure;
    plot.setData(dataOf(figure));
    // Labels may change while the range stays, as when another measure is chosen.
    plot.redraw(false, true);
  }, [figure, width, height]);

  const { top, right, bottom, left } = marginsOf(figure);
  const access = events?.onKeyDown ? ({ role: 'application', tabIndex: 0 } as const) : ({ role: 'img' } as const);
  return (
    <div class="plot" ref={ref}>
      <div class="canvas" ref={canvas} />
      <div
        class="plot-area"
        style={{ inset: `${top}px ${right}px ${bottom}px ${left}px` }}
        {...{ ...access, 'aria-label': label, ...events }}
      >
        {children}
      </div>
    </div>
  );
}
