"""Readings beside the kanji, as learners' text has them. MeCab would cut 乗（の）って in five."""

import re

from detectors.rule import Passage
from ngramdb.text import Token, japanese

KANJI = "㐀-䶿一-鿿豈-﫿𠀀-𲎯々〆ヶ"
_KANA = "[ぁ-ゖァ-ヺｦ-ﾟー・ 　]{1,30}"
_BRACKETED = "|".join(
    f"{re.escape(opener)}{_KANA}{re.escape(closer)}"
    for opener, closer in ("（）", "()", "《》", "〈〉", "【】", "［］", "[]", "〔〕")
)
READING = re.compile(
    rf"(?<=[{KANJI}0-9０-９]) ?(?:{_BRACKETED})"
    # The reading of a whole word repeats its last kana: 食べる（たべる）.
    rf"|(?<=([ぁ-ゖ]))[（(《]{_KANA}\1[》)）]"
    # Aozora Bunko's bar marks where the word of a reading starts.
    rf"|[|｜](?=[^|｜《\n]{{1,30}}《)|(?<=[a-zA-Zａ-ｚＡ-Ｚ])《{_KANA}》"
)


def without_readings(passage: Passage) -> Passage:
    """The passage cut as though it had no readings. A token's span takes in its reading."""
    sentences = [_cut_again(passage.text, tokens) for tokens in passage.sentences]
    return passage._replace(sentences=sentences)


def _cut_again(text: str, tokens: list[Token]) -> list[Token]:
    start, end = tokens[0].start, tokens[-1].end
    readings = list(READING.finditer(text, start, end))
    if not readings:
        return tokens
    hidden = {at for reading in readings for at in range(*reading.span())}
    kept = [at for at in range(start, end) if at not in hidden]
    past = {reading.start(): reading.end() for reading in readings if len(reading[0]) > 1}
    ends = [past.get(at + 1, at + 1) for at in kept]
    return [
        token._replace(start=kept[token.start], end=ends[token.end - 1])
        for sentence in japanese.sentences("".join(text[at] for at in kept))
        for token in sentence
    ]
