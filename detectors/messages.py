"""What the outputs say around the rules' own messages, in English and in Japanese."""

from detectors.rule import Messages, Rule

FOREIGN_TEXT = "This text seems to be neither English nor Japanese, so it is not checked."

_RULES = {
    "agreement": ("主語と動詞の一致", "主語と合っていない動詞"),
    "article": ("冠詞", "冠詞の抜け、余分な冠詞、冠詞の選び方の誤り"),
    "capitals": ("大文字と小文字", "大文字と小文字の使い分けの誤り"),
    "noun-number": ("名詞の単数・複数", "単数形と複数形の取り違え"),
    "particle": ("助詞", "助詞の抜け、余分な助詞、助詞の選び方の誤り"),
    "preposition": ("前置詞", "前置詞の抜け、余分な前置詞、前置詞の選び方の誤り"),
    "punctuation": ("句読点", "句読点の抜け、余分な句読点、句読点の選び方の誤り"),
    "register": ("文体", "文章の種類にそぐわない表現"),
    "spelling": ("つづり", "つづりの誤り"),
    "tense": ("時制", "時を表す語句や前後の動詞と合わない時制"),
    "verb-choice": ("動詞の選び方", "目的語と合わない動詞や、取り違えやすい動詞"),
    "verb-form": ("動詞の形", "助動詞や前置詞、ほかの動詞に続く動詞の形の誤り"),
    "word-choice": ("語の選び方", "意味や形の似た語との取り違え"),
    "word-form": ("語の形", "品詞や比較級など、語の形の誤り"),
}
"""Each rule's title and summary."""

_JAPANESE = {
    # Counted nouns
    "{n} change": "{n}か所",
    "{n} file": "{n}ファイル",
    "{n} finding": "指摘{n}件",
    "No findings": "指摘なし",
    "{n} text": "作文{n}件",
    "{n} word": "{n}語",
    # The terminal
    "{findings} in {texts}.": "{texts}をチェックしました（{findings}）。",
    " --fix would apply {n}.": "--fix で{n}件を修正できます。",
    " --fix would apply {n}; --diff shows how.": (
        "--fix で{n}件を修正できます。内容は --diff で確認できます。"
    ),
    "{name}: {changes} made.": "{name}: {changes}を修正しました。",
    "The sheets are written. Open {index}.": "個票を保存しました。{index} を開いてください。",
    "Checking": "チェック中",
    " (or {others})": "（または {others}）",
    " or ": " または ",
    "Row {n}": "{n}行目",
    # Evidence
    "unknown": "不明",
    "sentences": "文の数",
    "documents": "文書数",
    "{unit} in {domain}": "{domain} {unit}",
    "{message} Counts: {counts}.": "{message}（コーパスでの出現数: {counts}）",
    # A sheet
    "Feedback on {title}": "{title} の添削結果",
    "To correct": "直すところ",
    "Worth a second look": "見直してみましょう",
    "These may be right as they are.": "このままで正しい場合もあります。",
    "No text was handed in.": "本文が記入されていません。",
    "Each figure says how often a phrase occurs in a corpus of {n} tokens.": (
        "数字は、その表現が{n}語のコーパスに現れる回数です。"
    ),
    "A program made these suggestions: some may be wrong, and it will have missed other errors.": (
        "この添削はプログラムによるものです。誤った指摘や見落としがあるかもしれません。"
    ),
    # The class
    "The class": "クラスのまとめ",
    "For the teacher: this page names everyone. Hand back only the sheets.": (
        "教員用のページです。全員の名前が載っているため、返却するのは個票だけにしてください。"
    ),
    "Commonest errors": "多かった誤り",
    "{rate} per 1,000 words": "1,000語あたり{rate}件",
    "{findings}, in {n} of {total} texts": "{findings}（作文{total}件中{n}件）",
    "Sheets": "個票",
    "Name": "名前",
    "Words": "語数",
    "Per 1,000 words": "1,000語あたり",
    "Not checked": "チェックできなかったもの",
    # Editors
    "Change to “{words}”": "「{words}」に変更",
    "Add “{words}” to my words": "「{words}」を自分の辞書に追加",
    "Add “{words}” to {file}": "「{words}」を {file} に追加",
    "Grammar": "文法",
    "Collocations": "語の組み合わせ",
    "Style": "文体",
    "Typos": "つづり",
    "Casing": "大文字と小文字",
    "Punctuation": "句読点",
    FOREIGN_TEXT: "英語でも日本語でもないようなので、この文章はチェックしません。",
}


def say(messages: Messages, english: str, /, **values: object) -> str:
    return (_JAPANESE[english] if messages == "ja" else english).format(**values)


def counted(messages: Messages, number: int, noun: str) -> str:
    """A number of things.

    >>> [counted(messages, n, "finding") for messages in ("en", "ja") for n in (0, 1, 2)]
    ['No findings', '1 finding', '2 findings', '指摘なし', '指摘1件', '指摘2件']
    """
    if (number, noun) == (0, "finding"):
        return say(messages, "No findings")
    plural = "s" if messages == "en" and number != 1 else ""
    return say(messages, f"{{n}} {noun}", n=f"{number:,}") + plural


def rule_title(messages: Messages, name: str) -> str:
    if messages == "ja" and name in _RULES:
        return _RULES[name][0]
    return name.replace("-", " ").capitalize()


def rule_summary(messages: Messages, rule: Rule) -> str:
    return _RULES[rule.name][1] if messages == "ja" and rule.name in _RULES else rule.summary
