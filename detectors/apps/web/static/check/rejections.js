// The findings that the writer has turned down. Each has a span, `from` and `to`, that follows
// edits, and its sentence, by which it is found again after a cut and paste or an undo.

const MOST_KEPT = 500;
const LONGEST_CONTEXT = 200;

/** A rejection of this span of a text. */
export function rejection(text, { from, to }) {
  const before = text.slice(Math.max(from - LONGEST_CONTEXT, 0), from);
  const start = before
    .split(/[.!?]\s|[。！？\n]/)
    .at(-1)
    .trimStart();
  const end = text.slice(to, to + LONGEST_CONTEXT).match(/^[^.!?。！？\n]*/)[0];
  const sentence = start + text.slice(from, to) + end;
  return { from, to, sentence, offset: start.length, length: to - from };
}

export const isPlaced = ({ from }) => from !== null;

/** The rejections after an edit that replaced all from `start` to `end`, and added `growth`. */
export function afterEdit(rejected, text, { start, end, growth }) {
  const moved = rejected.slice(-MOST_KEPT).map((each) => {
    if (!isPlaced(each)) return each;
    if (each.to > start && each.from < end) return { ...each, from: null, to: null };
    const by = each.from >= end ? growth : 0;
    return rejection(text, { from: each.from + by, to: each.to + by });
  });
  for (const lost of moved.filter((each) => !isPlaced(each) && each.sentence)) {
    for (let at = -1; !isPlaced(lost) && (at = text.indexOf(lost.sentence, at + 1)) >= 0;) {
      const from = at + lost.offset;
      const isNew = at < end + growth && at + lost.sentence.length > start;
      if (isNew && moved.every((other) => other.from !== from)) {
        Object.assign(lost, { from, to: from + lost.length });
      }
    }
  }
  return moved;
}
