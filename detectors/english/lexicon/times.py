"""Words that place a clause in time."""

from detectors.english.lexicon import words

UNITS = words("""
    second seconds minute minutes hour hours day days week weeks weekend weekends month months year
    years decade decades century centuries morning afternoon evening night time times term semester
    spring summer autumn fall winter season holiday holidays vacation christmas birthday ages
    monday tuesday wednesday thursday friday saturday sunday january february march april may june
    july august september october november december
""")
PAST = words("yesterday ago")
FUTURE = words("tomorrow someday")
NOW = words("now nowadays today currently presently")
HABIT = words("always usually often sometimes normally generally everyday seldom rarely daily")
UP_TO_NOW = words("already recently lately yet ever")
SEQUENCE = words("then suddenly finally later afterwards eventually immediately previously")
PAST_AGES = words("ancient olden old early earlier former")
RECENT = words("past last recent")
TIME_CONJUNCTIONS = words("when whenever until till before after once while")
