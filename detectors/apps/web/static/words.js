// The page's own words in Japanese. The server translates the findings.

import { number } from "./dom.js";

const JAPANESE = {
  Check: "チェック",
  Explore: "用例検索",
  Views: "表示の切り替え",
  Language: "コーパスの言語",
  "Text to check": "チェックする文章",
  "Type or paste a text, or drop files here. It is checked as you write.":
    "文章を入力するか貼り付けてください。ファイルをドロップしても開けます。入力に合わせてチェックします。",
  Finding: "指摘",
  Findings: "指摘の一覧",
  Draft: "下書き",
  Untitled: "無題",
  "Open files": "ファイルを開く",
  New: "新規",
  Discard: "削除",
  "Discard “{0}”? It is kept nowhere else.": "「{0}」を削除しますか？ 元には戻せません。",
  "Download text": "文章を保存",
  "Download report": "添削結果を保存",
  "Try a sample": "例文を試す",
  Sensitivity: "感度",
  Low: "低",
  Default: "標準",
  High: "高",
  "Read as": "形式",
  "Plain text": "テキスト",
  "Written as": "文章の種類",
  "Any domain": "指定しない",
  "All domains": "すべての分野",
  "next finding": "次の指摘",
  "Drafts are kept in this browser only. The server checks them and stores nothing.":
    "下書きはこのブラウザーにだけ保存されます。サーバーはチェックするだけで、何も保存しません。",
  "This browser could not keep the draft, so a reload will lose it. Download it first.":
    "下書きをブラウザーに保存できませんでした。再読み込みすると消えるので、先にファイルに保存してください。",
  "Findings appear here, with the counts behind them.": "指摘と、その根拠となる出現数がここに表示されます。",
  "No findings": "指摘なし",
  "{0} finding": "指摘{0}件",
  "{0} document": "{0}文書",
  "{0} token": "{0}語",
  "Bring back {0} rejected": "却下した{0}件を元に戻す",
  "Replace “{0}” with “{1}”": "「{0}」を「{1}」に直す",
  Delete: "削除",
  Accept: "採用",
  Reject: "却下",
  "Confidence {0}%": "確信度 {0}%",
  "occurrences in the corpus": "コーパスでの出現数",
  "sentences in the corpus": "コーパスでの文の数",
  "documents in the corpus": "コーパスでの文書数",
  "From a table": "表からの集計",
  "Starter counts": "付属の頻度データ",
  "In the corpus": "コーパスの用例",
  Close: "閉じる",
  Search: "検索",
  Domain: "分野",
  Phrases: "表現",
  "Phrase or pattern": "表現またはパターン",
  "A phrase, or a pattern with *": "表現、または * を含むパターン",
  "Show more": "さらに表示",
  "All together": "すべてまとめて",
  Examples: "用例",
  Concordance: "KWIC",
  Collocates: "共起語",
  "Next word": "次の語",
  Spellings: "表記",
  "Sort by": "並べ替え",
  "Words before": "前の語",
  "Words after": "後の語",
  Source: "出典",
  Lines: "行数",
  Before: "前",
  Match: "一致",
  After: "後",
  Look: "範囲",
  "Both sides": "前後",
  "Tokens away": "距離",
  "Rank by": "指標",
  Word: "語",
  Together: "共起数",
  Anywhere: "全体の出現数",
  Keywords: "特徴語",
  "Typical of": "対象の分野",
  Against: "比較する分野",
  "All the others": "ほかのすべて",
  Length: "長さ",
  Words: "単語",
  Phrase: "表現",
  Score: "スコア",
  Documents: "文書数",
  Dispersion: "散布度",
  Overlap: "一致検索",
  "Text to look for": "調べる文章",
  "Has anyone put it this way? Paste a text to see which stretches the corpus has.":
    "文章を貼り付けると、コーパスと一致する部分が表示されます。",
  Find: "調べる",
  "Use the sample": "例文を使う",
  "Fewest tokens": "最小の語数",
  "Attested n-grams, by length": "コーパスにあるn-gramの割合",
  Stretch: "一致した部分",
  Tokens: "語数",
  Occurrences: "出現数",
  "Found in": "出典",
  Run: "実行",
  run: "実行",
  "Download CSV": "CSVを保存",
  Tables: "テーブル",
  Functions: "関数",
  "How often a phrase or pattern occurs": "表現やパターンの出現数",
  "How many documents match, as a search engine counts": "一致する文書の数（検索エンジンのヒット数に相当）",
  "The query for exactly these tokens": "この語の並びだけに一致するクエリ",
};

export let messages = "en";

export function t(english, ...values) {
  const known = messages === "ja" && Object.hasOwn(JAPANESE, english);
  return (known ? JAPANESE[english] : english).replace(/\{(\d)\}/g, (_, index) => values[index]);
}

export const counted = (count, noun) =>
  t(`{0} ${noun}`, number(count)) + (messages === "en" && count !== 1 ? "s" : "");

// Gathered before any text of the user's is on the page, so that none is ever translated.
const fixedWords = [];
const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
while (walker.nextNode()) fixedWords.push([walker.currentNode, "data", walker.currentNode.data]);
for (const node of document.querySelectorAll("[placeholder], [aria-label]")) {
  for (const key of ["placeholder", "ariaLabel"]) if (node[key]) fixedWords.push([node, key, node[key]]);
}

export function speak(language) {
  messages = document.documentElement.lang = language;
  for (const [node, key, english] of fixedWords) {
    node[key] = english.replace(/\S(.*\S)?/s, (words) => t(words));
  }
}
