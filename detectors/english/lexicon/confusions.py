"""Verbs that learners mix up. The corpus decides whether a confusion applies in a sentence."""

from detectors.english.lexicon import words

# The written verb, then the verbs that it may stand for, the likeliest first.
_CONFUSIONS = """
do: make take commit play have cause
make: do take have cause give create commit
take: make have get bring do
have: take make
get: take gain make
give: make pay take
bring: take cause
put: make set pay
play: do go
say: tell speak talk
tell: say speak talk
speak: say tell talk
talk: tell say speak
see: watch look
look: see watch
watch: see look
hear: listen
listen: hear
learn: teach study acquire gain
study: learn
teach: learn tell
know: learn meet
lend: borrow
borrow: lend
rise: raise increase
raise: rise increase improve
arise: raise rise arouse
arouse: arise raise
grow: raise
lay: lie
sit: set
win: beat earn gain
beat: win
earn: gain win
lose: miss waste
miss: lose
loose: lose
effect: affect
except: accept expect
adopt: adapt
adapt: adopt
insure: ensure
assure: ensure
remember: remind
remind: remember
rob: steal
steal: rob
wear: put
eat: take drink
drink: take eat
open: turn
drive: ride
ride: drive
pass: spend
spend: take
cost: take
use: spend
achieve: reach gain obtain
arrive: reach
solve: meet resolve answer
answer: solve
avoid: prevent
prevent: avoid protect
invent: discover
discover: invent
search: find seek
wait: expect
expect: wait
let: make allow
perform: commit
practice: play
fell: feel
feel: fall
fill: feel
decline: reduce
contract: contact
meet: face
join: attend
increase: improve
improve: increase
extend: expand
expand: extend
enlarge: expand increase
obey: follow
image: imagine
violet: violate
"""

# Nouns and adjectives that are written for the verb of the same family.
_LOOKALIKES = """
loss: lose
lost: lose
advice: advise
belief: believe
proof: prove
choice: choose
safe: save
life: live
breath: breathe
success: succeed
response: respond
analysis: analyze
emphasis: emphasize
complaint: complain
weight: weigh
sale: sell
relief: relieve
growth: grow
"""


def _table(text: str) -> dict[str, tuple[str, ...]]:
    rows = (line.split(":") for line in text.strip().splitlines())
    return {written: tuple(meant.split()) for written, meant in rows}


# The words around tell these apart. Any other confusion needs an object to show it.
TOLD_BY_GRAMMAR = words("""
    say tell speak lend borrow rise raise arise arouse lay lie sit set loose lose effect affect
    except accept expect adopt adapt insure assure ensure remember remind fell feel fill hear listen
    look see learn teach image imagine violet violate contract contact
""")

CONFUSIONS = _table(_CONFUSIONS)
LOOKALIKES = _table(_LOOKALIKES)
