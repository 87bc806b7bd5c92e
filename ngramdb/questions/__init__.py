"""A linguist's questions, beyond a count: examples, collocates, keywords, next words, overlap."""

from typing import TYPE_CHECKING

from ngramdb.offering import offer

if TYPE_CHECKING:
    from ngramdb.questions.collocations import WIDEST_WINDOW, Measure, Side, association
    from ngramdb.questions.examples import Order
else:
    __getattr__ = offer(__name__)
