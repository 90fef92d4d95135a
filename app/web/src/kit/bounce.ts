export const BOUNCE_MS = 500;
// Keys that people press several times in a row on purpose.
const REPEATS = ".keys, .arrows, .views, .player";

// A glove taps twice. The second tap must neither repeat the first, nor press what has come to lie under the finger.
export function ignoreBounces(): void {
  let last: { key: Element; box: DOMRect; at_ms: number } | undefined;
  const isBounce = (key: Element, { clientX: x, clientY: y, timeStamp }: MouseEvent): boolean => {
    if (!last || timeStamp - last.at_ms >= BOUNCE_MS) return false;
    const { left, right, top, bottom } = last.box;
    if (x < left || x > right || y < top || y > bottom) return false;
    return key === last.key ? !key.closest(REPEATS) : !key.matches(".hold");
  };
  const judge = (event: MouseEvent): void => {
    const key = event.isTrusted && event.target instanceof Element && event.target.closest("button, a");
    if (!key) return;
    if (isBounce(key, event)) {
      event.preventDefault();
      event.stopPropagation();
    } else {
      last = { key, box: key.getBoundingClientRect(), at_ms: event.timeStamp };
    }
  };
  addEventListener("click", judge, { capture: true });
}
