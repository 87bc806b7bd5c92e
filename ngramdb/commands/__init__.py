"""The commands that ask a database. Each is a thin skin on the Python API."""

from typing import TYPE_CHECKING

from ngramdb.offering import offer

if TYPE_CHECKING:
    from ngramdb.commands.options import (
        DatabaseOption,
        EncodingOption,
        FormatOption,
        LanguageOption,
        TableFormatOption,
        TargetOption,
    )
else:
    __getattr__ = offer(__name__)
