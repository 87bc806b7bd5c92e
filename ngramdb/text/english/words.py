"""The word lists of the English tokeniser. Changing one changes tokens: rename the tokeniser."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Abbreviations that lead into what follows, so that no sentence ends with them.
LEADING_ABBREVIATIONS = _words("""
    mr mrs ms messrs mme mlle dr prof rev fr gen col capt lt sgt maj adm cmdr brig gov sen rep
    pres hon supt mt v vs cf viz e.g i.e
""")

# Dotted ones such as "u.s." and "a.m." are known by their shape and need no entry.
ABBREVIATIONS = LEADING_ABBREVIATIONS | _words("""
    jr sr st esq inc ltd co corp bros dept univ assn govt ave blvd rd ft etc al approx ca ibid
    jan feb apr jun jul aug sep sept oct nov dec tues thurs fri eds vol vols pp
    calif fla conn mich minn ariz colo tenn okla spp subsp tel lbs oz sq
""")

# Also ordinary words or letters, so abbreviations only before a number: "No. 5", "c. 1900".
NUMBERING_ABBREVIATIONS = _words("no nos fig figs art sec ch chap eq op ref est mar p c b d r fl")

# A number after one of these and a period belongs to it, and marks no note: "Table.2".
NUMBERED_LABELS = _words("table figure chapter section page part step lesson unit ver version")

# Capitalised after an abbreviation, these begin a new sentence: "in the U.S. The next day".
SENTENCE_OPENERS = _words("""
    a an the this that these those there here it its he she we they you i his her our their my
    your in on at by for from with as after before during since when while if although though
    because but and or so yet however then thus also some many most all both each such what
    which who why how where today now later no not one other to do does did is are was were
""")

CLITICS = _words("'s 'm 'd 're 've 'll n't")

# The Treebank writes these as two tokens, the first of three letters: "can not", "gon na".
FUSED = _words("cannot gonna gotta wanna gimme lemme")

URL_OPENERS = _words("http:// https:// ftp:// www.")

# These keep a leading period however they are capitalised: ".Net".
DOTTED_NAMES = _words("net com org gov edu txt pdf doc docx exe html")

# A hyphen before one of these is left hanging, also at a line's end: "pre- and post-war".
AFTER_HANGING_HYPHEN = _words("and or nor")

# Where a line breaks after one of these heads or before one of these tails, the hyphen is the
# word's own. Edited text joins each to other words with a hyphen more often than without.
COMPOUND_HEADS = _words("""
    non self well half full long single double triple quasi vice best better large medium middle
    upper higher left right two three four five first third fourth fifth twenty thirty forty fifty
    sixty seventy eighty ninety anglo afro
""")
COMPOUND_TAILS = _words("""
    based term year called level speaking class related scale free dimensional oriented party
    making specific shaped income lived language century made speed hour powered handed controlled
    winning minded profit induced driven looking defined friendly resistant containing funded
    sponsored derived sensitive dominated backed fashioned bearing haired hearted legged owned
""")

# With punctuation, these make the runs that tell one register from another.
FUNCTION_WORDS = CLITICS | _words("""
    a an the this that these those some any no every each either neither such both all another
    i me my mine myself you your yours yourself yourselves he him his himself she her hers herself
    it its itself we us our ours ourselves they them their theirs themselves
    someone somebody something anyone anybody anything everyone everybody everything nobody nothing
    who whom whose which what whatever whoever when where why how whereby wherein there here
    be am is are was were been being have has had having do does did
    will would shall should can could may might must ought ca wo sha ai gon wan na ta let not never
    about above across after against along among amongst around as at before behind below beneath
    beside besides between beyond by despite down during except for from in inside into like near
    of off on onto out outside over per since than through throughout till to toward towards under
    unlike until up upon versus via with within without
    and or but nor so yet if unless because although though while whilst whereas whether
    also however therefore thus hence moreover furthermore nevertheless nonetheless consequently
    accordingly thereby then just really very too quite rather maybe perhaps anyway actually
    oh ah hey hi hello wow yeah yes yep nope ok okay well please um uh e.g. i.e. etc.
""")
