// What each view offers to someone who has not typed anything yet.
// A pattern's third item names what the corpus must have for it.

const COMMONEST = `SELECT ngram, occurrences
FROM ngrams
WHERE n = 2 AND regexp_full_match(ngram, '[\\pL ]+')  -- words only
ORDER BY occurrences DESC
LIMIT 20`;

const following = (word) => `SELECT w2, occurrences,
  round(100 * occurrences / sum(occurrences) OVER (), 1) AS percent
FROM ngrams
WHERE n = 2 AND w1 = '${word}'
ORDER BY occurrences DESC
LIMIT 20`;

const comparing = (first, second) => `SELECT phrase, occurrences(phrase) AS occurrences
FROM (VALUES ('${first}'), ('${second}')) AS candidates(phrase)`;

export const SAMPLES = {
  en: {
    text: `Last spring I go to Nara and fed the deer. It is a small city, but there is many reasons to visit.

On the first day I did a mistake and took the wrong bus. My friend live near the station, so she came to help me. Now I am interested on Japanese history, and I want to going there again.`,
    comparisons: [
      ["interested in", "interested on", "interested at"],
      ["~make a mistake", "~do a mistake"],
      ["heavy rain", "strong rain"],
    ],
    sketches: [["decision"], ["rain"], ["strong", "powerful"], ["make", "do"]],
    patterns: [
      ["depends * the", "* is any one token"],
      ["good [at in on]", "[ ] lists alternatives"],
      ["~make ** decision", "~ is any inflection, ** up to three tokens"],
      ["un*able", "Inside a word, * is any letters"],
      ["<s> however *", "<s> starts a sentence, </s> ends it"],
      ["make NEAR/3 mistake", "In either order, at most three tokens apart", "has_text"],
      ['"went to" AND school', "Both in one sentence or document", "has_text"],
      ["_ADJ_ rain", "_ADJ_ is any word of a class", "has_tags"],
      ["~book_VERB _DET_ _NOUN_", "A word or a lemma in one class", "has_tags"],
      ["* =object=> decision", "Two lemmas in a relation, however far apart", "tagger"],
      ['[lemma="make"] []{0,2} [tag="NN.*"]', "CQL works too", "has_tags"],
    ],
    statements: [
      ["Commonest bigrams", COMMONEST],
      ["What follows a word", following("depends")],
      ["Compare two phrases", comparing("interested in", "interested on")],
      ["Domains", "SELECT * FROM domains"],
    ],
  },
  ja: {
    text: `ボタンを押すと、説明画面が表示します。

私は毎朝、電車を乗って大学へ行きます。去年から日本の歴史を興味があります。`,
    comparisons: [
      ["電車に乗る", "電車を乗る"],
      ["興味がある", "興味をある"],
    ],
    sketches: [["興味"], ["乗る"], ["開く", "開ける"]],
    patterns: [
      ["興味 * *", "* is any one token"],
      ["興味 [が を に]", "[ ] lists alternatives"],
      ["影響 ** ~受ける", "~ is any inflection, ** up to three tokens"],
      ["<s> しかし *", "<s> starts a sentence, </s> ends it"],
      ["写真 NEAR/3 撮る", "In either order, at most three tokens apart", "has_text"],
      ["画面 AND 表示", "Both in one sentence or document", "has_text"],
      ["_ADJ_ 雨", "_ADJ_ is any word of a class", "has_tags"],
      ["乗る =に=> *", "Two lemmas in a relation, however far apart", "tagger"],
      ['[lemma="影響"] []{0,2} [upos="VERB"]', "CQL works too", "has_tags"],
    ],
    statements: [
      ["Commonest bigrams", COMMONEST],
      ["What follows a word", following("興味")],
      ["Compare two phrases", comparing("電車に乗る", "電車を乗る")],
      ["Domains", "SELECT * FROM domains"],
    ],
  },
};
