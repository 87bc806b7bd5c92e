"""Databases that hold counts and no text: imported releases and the starter counts."""

from ngramdb.store.countonly.engine import CountOnly

__all__ = ["CountOnly"]
