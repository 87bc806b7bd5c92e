"""Small Word documents for tests."""

import io
import zipfile

NAMESPACE = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"


def docx(body, prologue=""):
    archive = io.BytesIO()
    xml = f'{prologue}<w:document xmlns:w="{NAMESPACE}"><w:body>{body}</w:body></w:document>'
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as package:
        package.writestr("word/document.xml", xml)
    return archive.getvalue()


def paragraph(*parts):
    """Each part is XML, or the text of a run."""
    return f"<w:p>{''.join(p if p.startswith('<') else run(p) for p in parts)}</w:p>"


def run(text, style=None):
    properties = f'<w:rPr><w:rStyle w:val="{style}"/></w:rPr>' if style else ""
    return f"<w:r>{properties}<w:t>{text}</w:t></w:r>"
