// axe takes milliseconds over each element, and a chapter has thousands that differ only in their
// text. Keep a few of each kind, and the widths that decide what scrolls.
() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const boxes = all("mjx-math, table.dataframe").map((node) => [node, node.offsetWidth]);
  for (const [node, width] of boxes) node.style.minWidth = `${width}px`;
  for (const formula of all("mjx-math, mjx-assistive-mml")) formula.replaceChildren();
  for (const row of all("table.dataframe tbody tr:nth-child(n + 3)")) row.remove();
  const seen = new Set();
  for (const token of all("pre span")) {
    if (seen.has(token.className)) token.replaceWith(token.textContent);
    if (/\w/.test(token.textContent)) seen.add(token.className);
  }
};
