"""The word lists of the register rule."""

from ngramdb.text.english.words import FUNCTION_WORDS

_JAPANESE_FUNCTION_WORDS = """
    の に は を が と で も て から へ や か ね よ な ば し ので けど まで など という として って
    だけ より たり とか ながら た だ です ます まし でし ませ ない なかっ う たい たら だっ でしょ
    この その でも また しかし そして はい こんにちは ありがとう 、 。 , . ! ?
"""
COMMONEST = {
    "en": sorted(FUNCTION_WORDS | set(",.!?;:")),
    "ja": _JAPANESE_FUNCTION_WORDS.split(),
}
"""Function words and marks that together make up nearly all of their kind in any text."""

# Expressions that say the same in different styles; counts decide which of them a domain uses.
# On each line, any left of > may give way to any on its right. ^ marks one that must start its
# sentence, and ~ a replacement before which the verb takes another inflection.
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
    maybe > perhaps
    till > until
    whilst > while
    upon > on
    amongst > among
"""
EQUIVALENTS = {"en": _ENGLISH, "ja": _JAPANESE}

FINAL_PARTICLES = frozenset(("ね", "よ", "な", "なあ", "なぁ", "ねえ", "ねぇ", "ねー", "わ", "ぞ"))
"""They colour a sentence, and can go without changing what it states."""
