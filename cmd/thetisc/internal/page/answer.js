// Makes the answer's table searchable. The rows stay in the blocks of text that table.go wrote: a row is
// known by its number, a search is a scan of the text, and only the rows in view are elements.
(async () => {
  "use strict";
  const [search, found, scroller] = ["search", "found", "rows"].map((id) => document.getElementById(id));
  const table = scroller.querySelector("table"), body = table.tBodies[0];
  const rowHeight = parseFloat(getComputedStyle(table).getPropertyValue("--row"));
  const inView = 16; // with the header, as many as page.css leaves room for
  const tallest = 8e6; // pixels; browsers cut off an element that is a few times taller

  // A block knows where each of its rows starts and the last one ends, and the number of its first row.
  const blocks = [];
  let total = 0;
  for (const element of document.querySelectorAll("template.block")) {
    const text = await unpack(element.content.textContent);
    const starts = [0];
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) starts.push(end + 1);
    blocks.push({ text, starts: Uint32Array.from(starts), first: total });
    total += starts.length - 1;
    element.remove();
  }

  function unpack(base64) {
    const binary = atob(base64), bytes = new Uint8Array(binary.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  }

  function cellsOf(row) {
    const { text, starts, first } = blocks.findLast((block) => block.first <= row);
    return text.slice(starts[row - first], starts[row - first + 1] - 1).split("\t");
  }

  // patternsOf returns a pattern for each word, longest first as that is likely the rarest. A word in quotes must be a
  // whole cell. Brackets and commas part words, so that x[a, b] can be pasted. No tab follows a value, which keeps it out.
  function patternsOf(query) {
    const words = query.match(/"[^"]+"|[^\s[\],]+/g) ?? query.match(/\S+/g) ?? [];
    return words.sort((a, b) => b.length - a.length).map((word) => {
      const literal = word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
      const part = `${literal}(?=[^\\t\\n]*\\t)`;
      return /^".+"$/.test(word) ? `(?:^|\\t)${literal.slice(1, -1)}\\t|${part}` : part;
    });
  }

  const matches = new Uint32Array(total);
  let count = 0, top = 0; // of the matches: how many, and the first in view

  function filter() {
    const [rarest = ".", ...others] = patternsOf(search.value);
    const scan = new RegExp(rarest, "gim"), tests = others.map((pattern) => new RegExp(pattern, "i"));
    count = 0;
    for (const { text, starts, first } of blocks) {
      for (let row = 0; scan.test(text); scan.lastIndex = starts[++row]) {
        while (starts[row + 1] < scan.lastIndex) row++;
        if (tests.every((test) => test.test(text.slice(starts[row], starts[row + 1])))) matches[count++] = first + row;
      }
    }
    track.style.height = `${Math.min((count + 1) * rowHeight, tallest)}px`;
    moveTo(0);
  }

  const lastTop = () => Math.max(count - inView, 0);
  const travel = () => Math.max(scroller.scrollHeight - scroller.clientHeight, 1);

  function render() {
    const first = Math.round(top), shown = matches.subarray(first, Math.min(first + inView, count));
    body.replaceChildren();
    for (const row of shown) {
      const line = body.insertRow();
      for (const text of cellsOf(row)) Object.assign(line.insertCell(), { textContent: text, title: text });
    }
    const figure = (n) => n.toLocaleString("en");
    found.textContent = count === 0 ? "No row matches."
      : `${figure(first + 1)} to ${figure(first + shown.length)} of ${figure(count)}${count < total ? " that match" : ""}`;
  }

  // On a long table a pixel of the scroll bar is many rows, so the wheel and the keys move by rows, and the bar follows.
  let placed = 0;
  function moveTo(row) {
    top = Math.min(Math.max(row, 0), lastTop());
    render();
    scroller.scrollTop = (travel() * top) / Math.max(lastTop(), 1);
    placed = scroller.scrollTop;
  }

  scroller.addEventListener("scroll", () => {
    if (scroller.scrollTop === placed) return;
    placed = scroller.scrollTop;
    top = placed >= travel() - 1 ? lastTop() : (lastTop() * placed) / travel();
    render();
  });
  scroller.addEventListener("wheel", (event) => {
    const rows = event.deltaY * [1 / rowHeight, 1, inView][event.deltaMode];
    if (event.ctrlKey || event.shiftKey || Math.abs(event.deltaX) >= Math.abs(event.deltaY) || top === (rows < 0 ? 0 : lastTop())) return;
    event.preventDefault();
    moveTo(top + rows);
  }, { passive: false });
  scroller.addEventListener("keydown", (event) => {
    const rows = { ArrowUp: -1, ArrowDown: 1, PageUp: -inView, PageDown: inView, Home: -count, End: count }[event.key];
    if (rows === undefined) return;
    event.preventDefault();
    moveTo(top + rows);
  });

  // Keys that are typed during a search lead to one more search, not to one each.
  let pending;
  search.addEventListener("input", () => {
    clearTimeout(pending);
    pending = setTimeout(filter, 30);
  });

  const track = scroller.appendChild(document.createElement("div"));
  track.append(table);
  search.disabled = false;
  filter();
})();
