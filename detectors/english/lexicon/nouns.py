"""Words whose number is not what their ending says."""

from detectors.english.lexicon import words

SINGULAR_PRONOUNS = words("""
    he she it this that one each everyone everybody everything someone somebody something anyone
    anybody anything nobody nothing no-one another much whoever
""")
PLURAL_PRONOUNS = words("we you they these those many few both several others")
SUBJECT_PRONOUNS = words("i he she we they")
OBJECT_PRONOUNS = words("me him her us them")
RELATIVE_PRONOUNS = words("who which that")
OPEN_PRONOUNS = words("""
    what who which whom whatever whichever mine yours ours theirs his hers such either neither none
    any there here more less little enough former latter same
""")

SINGULAR_DETERMINERS = words("a an this that each every another one")
PLURAL_DETERMINERS = words("these those many several few both various numerous multiple fewer")

# `Most of the water is`, `most of the rivers are`.
PARTITIVES = words("""
    all some most half lot lots plenty rest remainder majority minority percent % third thirds
    quarter quarters fifth fifths part bulk more any loads tons
""")
# `A range of options is` and `a range of options are` are both in use.
QUANTITIES = words("""
    number couple variety range series group host handful total set pair dozen bunch array
    percentage proportion portion fraction share kind sort type amount multitude collection
    combination average minimum maximum class generation body wealth mix mixture subset
""")
COLLECTIVES = words("""
    family team government committee staff crew audience band class council jury public couple army
    group company club party board population community crowd generation youth faculty gang choir
    orchestra press opposition management duo trio pair clergy majority minority rest elite enemy
    infantry cavalry side squad panel union
""")
PLURAL_WITHOUT_S = words("""
    people police cattle clergy personnel folk poultry vermin men women children feet teeth mice
    geese lice oxen criteria phenomena bacteria alumni cacti fungi nuclei stimuli radii larvae
    algae analyses elderly
""")
SINGULAR_WITH_S = words("news measles diabetes mumps rabies herpes billiards chess lens")
EITHER_NUMBER = words("""
    sheep deer fish salmon trout cod moose bison swine aircraft spacecraft craft offspring species
    series means crossroads headquarters barracks works data media politics statistics economics
    ethics dynamics genetics mechanics acoustics graphics demographics logistics whereabouts dice
    shrimp elk reindeer livestock plankton buffalo antelope shellfish tuna carp squid
""")
MASS_NOUNS = words("""
    advice baggage equipment evidence feedback furniture homework housework information knowledge
    luggage machinery money music progress research scenery software traffic transportation
    vocabulary weather pollution stuff jewelry clothing garbage slang healthcare
""")
# `Ten years is a long time`.
MEASURES = words("""
    seconds minutes hours days weeks months years decades centuries dollars pounds euros yen cents
    miles kilometers kilometres meters metres feet inches degrees grams kilograms liters litres
""")
