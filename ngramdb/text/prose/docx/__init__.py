"""Word documents: reading their prose, and writing changes to it back."""

from ngramdb.text.prose.docx.package import MAX_UNPACKED_BYTES, is_docx
from ngramdb.text.prose.docx.reading import read
