// The server's errors and remarks in Japanese, each with a pattern for its English.
// {0} is the pattern's first group. A group named `rest` is translated in its turn, and appended.

const PLACES = [
  [/^where: (?<rest>.*)/s, "文書の条件: "],
  [/^Query, character (\d+): (?<rest>.*)/s, "クエリの{0}文字目: "],
  [/^SQL, line (\d+): (?<rest>.*)/s, "SQL の{0}行目: "],
  [/^line (\d+): (?<rest>.*)/s, "{0}行目: "],
  [/^(.*?), line (\d+): (?<rest>.*)/s, "{0} の{1}行目: "],
  [/^Only the words were saved\. (?<rest>.*)/s, "文章だけを保存しました。"],
];

const QUERIES = [
  [/^this (?:quote|bracket|`\[`) is not closed/i, "この引用符または括弧が閉じられていません。"],
  [/^NOT must follow AND/, "NOT は「tea AND NOT coffee」のように AND の後に書きます。"],
  [/^(?:NEAR joins|each side of NEAR)/, "NEAR の両側には表現を1つずつ書きます。"],
  [
    /^put AND or OR before a bracket/,
    "括弧の前には AND か OR が必要です。文字として数えるには引用符で囲みます。",
  ],
  [
    /^`(.*?)` has no meaning here/,
    "ここに「{0}」は書けません。文字として数えるには引用符で囲みます。",
  ],
  [
    /^give a distance from 0 to (\d+)/,
    "NEAR/3 のように、0 から {0} までの距離を指定してください。",
  ],
  [
    /^a word is missing|^a word must (?:follow|stand)|^put alternatives between/,
    "ここに語が必要です。",
  ],
  [/^a word takes either/, "1つの語に ~ と * の両方は使えません。"],
  [/^put only spaces between alternatives/, "候補は空白だけで区切ってください。"],
  [/^this pattern may match nothing/, "省略できない語か * を1つ以上入れてください。"],
  [
    /^`\*\*` stands for whole tokens/,
    "** の前後には空白が必要です。語の中では * を1つだけ書きます。",
  ],
  [
    /^too wide|may nest \d+ deep at most|^a query may/i,
    "クエリが長すぎるか、複雑すぎます。分けて検索してください。",
  ],
  [/^there is no such relation\. Choose from: (.*)\./, "その関係はありません。使える関係: {0}"],
  [
    /^each side of a relation/,
    "関係の両側には、見出し語、品詞、*、[ ] の候補のどれかを1つ書きます。",
  ],
  [/^this relation takes a label here: (.*)\./, "ここには次のラベルのどれかを書きます: {0}"],
  [/^this is read as CQL.*, and (`.*`) should be here/, "CQL では、ここに {0} が必要です。"],
  [/^this is read as CQL|^ngramdb's CQL has no/, "この CQL の書き方には対応していません。"],
  [
    /^a repeat needs an upper limit|^give a rising pair/,
    "繰り返しには {2,3} のように下限と上限を書きます。",
  ],
  [/^name an attribute here/, "ここには word、lemma、tag、upos のどれかを書きます。"],
  [/^this is no regular expression/, "正規表現に誤りがあります。"],
  [/^This takes one phrase or pattern/, "ここでは AND、OR、NEAR を使えません。"],
  [/^A sketch is of one word/, "スケッチには単語を1つ入力してください。"],
  [/^A spelling is of one word/, "表記は1語で指定してください。"],
  [
    /^There is no domain '(.*)'\. This database has: (.*)\./,
    "分野「{0}」はありません。使える分野: {1}",
  ],
  [/^There is no class '(.*?)'/, "品詞「{0}」はありません。"],
  [
    /^AND, OR and NEAR need/,
    "AND、OR、NEAR には本文が必要ですが、この頻度データには本文がありません。",
  ],
  [/holds only counts, and/, "この頻度データには本文がないため、この検索はできません。"],
  [
    /has no tags or lemmas yet.*: (ngramdb .*)/,
    "このコーパスにはまだ品詞情報がありません。「{0}」で付けられます。",
  ],
  [
    /^These counts have no tags/,
    "この頻度データには、この検索に必要な品詞情報がありません。「ngramdb build」で作ったコーパスを --db で指定してください。",
  ],
  [
    /^These counts stop at (\d+) tokens/,
    "この頻度データは{0}語までです。語数を{0}以下にしてください。",
  ],
  [/^order is \d+\. This database's tables hold 1 to (\d+)/, "長さは{0}語までです。"],
  [/^(\w+): (.*) will not do\./, "{0} に {1} は指定できません。"],
  [/^(\w+) is (\S+?)[.,] /, "{0} に {1} は指定できません。"],
];

const HINTS = [
  [
    /^`\|` is counted as a token/,
    "| は1語として数えられます。候補は [colour color] のように書きます。",
  ],
  [/^Signs are counted as tokens/, "記号は1語として数えられます。演算子は AND と OR です。"],
  [
    /^A query is not a regular expression/,
    "クエリは正規表現ではありません。* は任意の1語、[to]? は省略できる語です。",
  ],
  [
    /^This is no tag of this corpus|^A class goes between/,
    "品詞は _NOUN_ や rain_NOUN のように書きます。",
  ],
  [
    /^`\+` is counted as a token/,
    "+ は1語として数えられます。活用形をまとめるには ~walk と書きます。",
  ],
  [
    /^This sign is counted as a token/,
    "この記号は1語として数えられます。任意の語は * と書きます。",
  ],
  [/take a lemma, such as/, "品詞や関係を指定するときは、見出し語（辞書の形）で書きます。"],
  [/^A phrase cannot cross/, "文をまたぐ表現は数えられません。文ごとに分けてください。"],
  [/^(\S+) names a class/, "{0} は品詞として解釈しました。語として数えるには引用符で囲みます。"],
  [/^Words and lemmas ignore case here/, "大文字と小文字は区別しません。"],
  [
    /^These counts cannot know of phrases of more than (\d+)/,
    "この頻度データには{0}語より長い表現がないため、ほかにもあるかもしれません。",
  ],
  [
    /^These counts cannot know of .*fewer than ([\d,]+)/,
    "この頻度データには{0}回未満の表現がないため、ほかにもあるかもしれません。",
  ],
  [/^These counts cannot know of/, "この頻度データは一部だけのため、ほかにもあるかもしれません。"],
  [
    /^These counts come without their text and stop at (\d+)/,
    "この頻度データは{0}語までで、まれな表現を含みません。実際の一致はもっと長いことがあります。",
  ],
];

const SQL = [
  [
    /^there is no field ["'](.*?)["']\. The fields are: (.*?)\.(?: |$)/i,
    "項目「{0}」はありません。使える項目: {1}",
  ],
  [
    /^(\w+) is not always a .*one value is (.*?)\. Compare (.*) instead/,
    "{0} には {1} のような値もあります。{2} を比べてください。",
  ],
  [
    /^where (?:takes|looks|must)/,
    "year >= 2000 のように、文書ごとに真偽が決まる条件を書いてください。",
  ],
  [/^site: needs addresses/, "このコーパスには URL がないため、site: は使えません。"],
  [/^site: /, "site: にはホスト名だけを、括弧や NOT の外に書いてください。"],
  [/^syntax error at or near "(.*)"/, "「{0}」かその直前に構文の誤りがあります。"],
  [/^syntax error/, "途中で終わっています。"],
  [
    /^there is no column “(.*?)”\. Did you mean “(.*)”/i,
    "列「{0}」はありません。「{1}」のことですか？",
  ],
  [/^there is no column “(.*?)”/i, "列「{0}」はありません。文字列は ' で囲みます。"],
  [
    /^there is no table “(.*?)”\. Did you mean “(.*)”/i,
    "テーブル「{0}」はありません。「{1}」のことですか？",
  ],
  [
    /^there is no function “(.*?)”\. Did you mean “(.*)”/i,
    "関数「{0}」はありません。「{1}」のことですか？",
  ],
  [/^“(.*)” cannot take values/, "「{0}」に渡す値の型か個数が違います。"],
  [
    /^list “(.*)” after GROUP BY/i,
    "「{0}」は GROUP BY に加えるか、sum() などの集約関数の中に書いてください。",
  ],
  [/^a syntax error at “(.*)”/i, "「{0}」かその直前に構文の誤りがあります。"],
  [/^a syntax error: /i, "文が途中で終わっています。"],
  [/^Could not convert string '(.*)' to (\w+)/, "「{0}」を {1} に変換できません。"],
  [/^Only SELECT/, "ここで実行できるのは SELECT、DESCRIBE、SUMMARIZE だけです。"],
  [/^Give exactly one statement/, "SQL 文は1つだけ書いてください。"],
  [/^(\w+\(\)) is not available here/, "{0} はここでは使えません。"],
  [/^The statement was stopped after (\S+)/, "{0}秒で実行を打ち切りました。条件を絞ってください。"],
  [/^The statement needs over (\S+)/, "メモリーが {0} MiB では足りません。条件を絞ってください。"],
  [
    /^The result (?:is larger than|has over)/,
    "結果が大きすぎます。LIMIT で行数を減らしてください。",
  ],
];

const FILES = [
  [
    /^The server does not answer/,
    "サーバーが応答しません。「ngramdb serve」で起動し直してください。",
  ],
  [
    /^The server answered with status|^Unexpected /,
    "サーバーでエラーが起きました。サーバーのログを確認してください。",
  ],
  [/^This server has no counts for/, "このサーバーには、その言語の頻度データがありません。"],
  [
    /^This browser no longer has the original/,
    "元のファイルがブラウザーに残っていません。もう一度開いてください。",
  ],
  [/^The request is larger|unpacks to over/, "ファイルや文章が大きすぎます。分割してください。"],
  [
    /(?:has over|at most) ([\d,]+) characters/,
    "一度に扱えるのは{0}文字までです。分割してください。",
  ],
  [/^(.*) is a table\./, "{0} は表です。「ngramdb check --text-column」でチェックしてください。"],
  [
    /^(.*) is not a readable Word/,
    "{0} を Word 文書として読めません。Word で開き、.docx で保存し直してください。",
  ],
  [/encoding/, "文字コードを判別できません。UTF-8 で保存し直してください。"],
  [/^(.*\.\w+) is an? /, "{0} は読み込めない形式です。テキストか .docx で保存し直してください。"],
  [/^this (.*) has no partner/, "この {0} に対応する記号がありません。"],
  [/^no (.*) closes this/, "対応する {0} がありません。"],
];

export const REMARKS = [...PLACES, ...QUERIES, ...HINTS, ...SQL, ...FILES];
