"""The word lists of the register rule."""

NOUN_FRAMES: dict[str, list[tuple[tuple[str, ...], tuple[str, ...]]]] = {
    "en": [((word,), ()) for word in ("the", "his", "her", "my", "their", "your")],
    "ja": [((), (particle,)) for particle in "をがのにはでも"],
}
"""What stands before and after a word that names a thing."""

# Grammar that says the same in different styles. The members of a closed class share all their
# frames, so counts cannot tell that "therefore" means "so" and "however" does not. They do decide
# which of these a domain uses. Nothing is flagged for being here.
# On each line, any left of > may give way to any on its right. ^ marks one that must start its
# sentence, ~ a replacement before which the verb takes another inflection, and + one that
# depends on the next word.
_JAPANESE = """
    けど | けれど | けれども | けど も > が
    です けど | だ けど | です が > だ が | で ある が
    ^でも | ^だけど | ^けど | ^ですが > しかし | だが
    ^しかし | ^だが > でも
    ^だから | ^なので | ^な ので | ^ですから > そのため | したがって
    ^したがって | ^よって | ^そのため > だから
    ^じゃあ | ^じゃ > では
    って > と | は | という
    っていう | って いう > という
    とか > など | や
    なんて | なんか > など
    じゃ > で は
    こんな > この よう な
    そんな > その よう な
    どんな > どの よう な
    いろんな > さまざま な
    な ん です | な ん だ | な の です > だ | で ある
    ん です | ん だ | の です > の だ | の で ある
    です | だ | で ある > です | だ | で ある
    でし た | だっ た | で あっ た > でし た | だっ た | で あっ た
    でしょ う | だろ う | で あろ う > でしょ う | だろ う | で あろ う
    ます | です > ~
    まし た > ~た | ~だ
    において | にて > で
    における > で の
    および | 及び | ならびに > と
    のみ > だけ
"""
_ENGLISH = """
    ca n't > cannot
    wo n't > will not
    n't > not
    'm > am
    're > are
    've > have
    'll > will
    it 's > it is
    that 's > that is
    there 's > there is
    gon na > going to
    wan na > want to
    ^but > however ,
    ^so > therefore , | thus ,
    ^also , | ^and > in addition , | moreover ,
    ^however , | ^nevertheless , > but
    ^therefore , | ^thus , | ^hence , > so
    ^moreover , | ^furthermore , > also ,
    a lot of | lots of | plenty of > many + | much +
    maybe > perhaps
    till > until
    whilst > while
    upon > on
    amongst > among
"""
EQUIVALENTS = {"en": _ENGLISH, "ja": _JAPANESE}

FINAL_PARTICLES = frozenset(("ね", "よ", "な", "なあ", "なぁ", "ねえ", "ねぇ", "ねー", "わ", "ぞ"))
"""They colour a sentence, and can go without changing what it states."""
