"""A linguist's questions, beyond a count: examples, collocates, keywords, next words, overlap."""

from typing import TYPE_CHECKING

from ngramdb.offering import offer

if TYPE_CHECKING:
    from ngramdb.questions.collocations import Measure, Side
    from ngramdb.questions.examples import Order
else:
    __getattr__ = offer(__name__)
