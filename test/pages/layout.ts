/** Runs in the browser: texts that overlap or are cut off, and sideways scrolling. */
export function layoutFaults(): string[] {
  const { scrollWidth, clientWidth } = document.documentElement;
  const faults = scrollWidth > clientWidth ? ["the page scrolls sideways"] : [];
  const boxes: { text: string; node: Node; box: DOMRect }[] = [];
  const page = document.documentElement.getBoundingClientRect();
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const text = node.textContent?.trim().slice(0, 40);
    if (!text || !node.parentElement?.checkVisibility()) continue;
    const range = document.createRange();
    range.selectNodeContents(node);
    const frame = node.parentElement.closest("svg")?.getBoundingClientRect() ?? page;
    for (const box of Array.from(range.getClientRects())) {
      if (box.left < frame.left - 1 || box.right > frame.right + 1) faults.push(`cut off: ${text}`);
      boxes.push({ text, node, box });
    }
  }
  boxes.sort((a, b) => a.box.top - b.box.top);
  for (const [n, a] of boxes.entries())
    for (const b of boxes.slice(n + 1, n + 60)) {
      if (a.box.bottom - b.box.top <= 3) break;
      const across = Math.min(a.box.right, b.box.right) - Math.max(a.box.left, b.box.left);
      if (a.node !== b.node && across > 1) faults.push(`${a.text} overlaps ${b.text}`);
    }
  return faults;
}
