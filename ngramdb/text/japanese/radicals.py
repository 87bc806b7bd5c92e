"""Radicals that stand for the kanji they look like, as in text that was copied from a PDF.

NFKC mends the Kangxi radicals, but not those of the supplement. The pairs are Unicode's
`Equivalent_Unified_Ideograph`.
"""

import re

_ROWS = {
    "⺁⺂⺃⺄⺅⺆⺇⺈⺉⺊⺋⺌⺍⺎⺏⺐⺑⺒⺓⺔": "厂乛乚乙亻冂𠘨刀刂卜㔾小小兀尣尢𡯂巳幺彑",
    "⺕⺖⺗⺘⺙⺛⺜⺝⺞⺟⺠⺡⺢⺣⺤⺥⺦⺧⺨⺩": "彐忄心扌攵旡日月歺母民氵氺灬爫爫丬牛犭王",
    "⺪⺫⺬⺭⺮⺯⺰⺱⺲⺳⺴⺵⺶⺷⺸⺹⺺⺻⺼⺽": "𤴔目示礻𥫗糹纟罓罒㓁冗𦉫羊𦍌𦍋耂肀聿肉𦥑",
    "⺾⺿⻀⻁⻂⻃⻄⻅⻆⻇⻈⻉⻊⻋⻌⻍⻎⻏⻐⻑": "艹艹艹虎衤覀西见角𧢲讠贝𧾷车辶辶辶邑钅長",
    "⻒⻓⻔⻕⻖⻗⻘⻙⻚⻛⻜⻝⻞⻟⻠⻡⻢⻣⻤⻥": "镸长门𨸏阝雨青韦页风飞食𩙿飠饣𩠐马骨鬼鱼",
    "⻦⻧⻨⻩⻪⻫⻬⻭⻮⻯⻰⻱⻲⻳": "鸟卤麦黄黾斉齐歯齿竜龙龜亀龟",
}
_KANJI = dict(zip("".join(_ROWS), "".join(_ROWS.values()), strict=True))
_RADICAL = re.compile(f"[{''.join(_KANJI)}]")


def as_kanji(text: str) -> str:
    """Each character keeps its place.

    >>> as_kanji("\u2ed1い道を\u2ec4へ")
    '長い道を西へ'
    """
    return _RADICAL.sub(lambda found: _KANJI[found[0]], text)
