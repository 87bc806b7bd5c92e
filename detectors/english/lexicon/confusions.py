"""Words that teaching grammars list as confused. They add to those that learners were seen to."""


def _table(text: str) -> dict[str, tuple[str, ...]]:
    rows = (row.split(":") for row in text.split(","))
    return {word.strip(): tuple(others.split()) for word, others in rows}


# The written verb, then the verbs that it may stand for.
CONFUSIONS = _table("""
    do: make take commit play have cause, make: do take have cause give create commit,
    take: make have get bring do, have: take make, get: take gain make, give: make pay take,
    bring: take cause, put: make set pay, play: do go, say: tell speak talk, tell: say speak talk,
    speak: say tell talk, talk: tell say speak, see: watch look, look: see watch, watch: see look,
    hear: listen, listen: hear, learn: teach study acquire gain, study: learn, teach: learn tell,
    know: learn meet, lend: borrow, borrow: lend, rise: raise increase,
    raise: rise increase improve, arise: raise rise arouse, arouse: arise raise, grow: raise,
    lay: lie, sit: set, win: beat earn gain, beat: win, earn: gain win, lose: miss waste,
    miss: lose, loose: lose, effect: affect, except: accept expect, adopt: adapt, adapt: adopt,
    insure: ensure, assure: ensure, remember: remind, remind: remember, rob: steal, steal: rob,
    wear: put, eat: take drink, drink: take eat, open: turn, drive: ride, ride: drive, pass: spend,
    spend: take, cost: take, use: spend, achieve: reach gain obtain, arrive: reach,
    solve: meet resolve answer, answer: solve, avoid: prevent, prevent: avoid protect,
    invent: discover, discover: invent, search: find seek, wait: expect, expect: wait,
    let: make allow, perform: commit, practice: play, fell: feel, feel: fall, fill: feel,
    decline: reduce, contract: contact, meet: face, join: attend, increase: improve,
    improve: increase, extend: expand, expand: extend, enlarge: expand increase, obey: follow,
    image: imagine
""")

# Nouns and adjectives that are written for the verb of the same family.
LOOKALIKES = _table("""
    loss: lose, lost: lose, advice: advise, belief: believe, proof: prove, choice: choose,
    safe: save, life: live, breath: breathe, success: succeed, response: respond, analysis: analyze,
    emphasis: emphasize, complaint: complain, weight: weigh, sale: sell, relief: relieve,
    growth: grow
""")

# An adjective or adverb, then those that learners put in its place before the wrong word.
DEGREES = _table("""
    heavy: big strong hard, high: big large tall expensive, low: small little cheap,
    strong: big heavy hard, large: big high, great: big large high, small: little,
    serious: big heavy hard, tall: high long, loud: big high, highly: very strongly,
    deeply: very strongly, strongly: very deeply, heavily: strongly hardly, hard: hardly,
    well: good, many: much, much: many, few: little, fewer: less, almost: most, most: almost
""")

# Words that sound or look alike, of which any may be written for another.
_SOUNDALIKES = """
    to too, their there they_'re, your you_'re, its it_'s, whose who_'s, then than, were where,
    lose loose, affect effect, accept except, quite quiet, though thought through, form from,
    whether weather, know now, think thing, of off, here hear, right write, buy by, week weak,
    live leave, this these, chose choose, whole hole, peace piece, principal principle, past passed,
    advice advise, witch which, wonder wander, desert dessert, break brake, our hour, new knew
"""
SOUNDALIKES = [
    [word.replace("_", " ") for word in group.split()] for group in _SOUNDALIKES.split(",")
]

# Words that are written in two parts.
SPLIT_WORDS = """
    my_self your_self him_self her_self it_self our_selves them_selves some_one some_body some_thing
    some_times some_where every_one every_body every_thing every_where any_one any_thing no_body
    with_out an_other further_more more_over never_the_less now_a_days home_work week_end
""".split()  # noqa: SIM905
