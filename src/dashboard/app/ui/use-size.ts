import { useLayoutEffect, useRef, useState } from 'preact/hooks';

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
