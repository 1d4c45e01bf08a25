"""Essays in the formats that students hand in."""

import io
import random
import zipfile
import zlib
from html import escape

SYLLABLES = ("ba", "ko", "ri", "su", "ne", "ła", "mé", "to")
WORDS = [f"{first}{second}" for first in SYLLABLES for second in range(250)]


def prose(seed, count):
    return random.Random(seed).choices(WORDS, k=count)


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def lines(words, width=12):
    return [" ".join(words[at : at + width]) for at in range(0, len(words), width)]


def docx(words):
    body = "".join(f"<w:p><w:r><w:t>{line}</w:t></w:r></w:p>" for line in lines(words, 100))
    return zipped({"word/document.xml": f"<w:document><w:body>{body}</w:body></w:document>"})


def xlsx(rows):
    def row(cells):
        inner = "".join(f'<c t="inlineStr"><is><t>{escape(str(cell))}</t></is></c>' for cell in cells)
        return f"<row>{inner}</row>"

    body = "".join(map(row, rows))
    return zipped(
        {
            "_rels/.rels": '<Relationships><Relationship Id="r1" '
            'Type="/officeDocument" Target="xl/workbook.xml"/></Relationships>',
            "xl/workbook.xml": '<workbook><sheets><sheet name="a" r:id="r1"/></sheets></workbook>',
            "xl/_rels/workbook.xml.rels": '<Relationships><Relationship Id="r1" '
            'Type="/worksheet" Target="worksheets/sheet1.xml"/></Relationships>',
            "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{body}</sheetData></worksheet>",
        }
    )


def pdf(pages):
    """A PDF whose pages have these content streams."""

    def stream(content):
        packed = zlib.compress(content.encode("cp1252", "replace"))
        return b"<</Filter/FlateDecode/Length %d>>stream\n%s\nendstream" % (len(packed), packed)

    font = b"/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>>>"
    kids = b"".join(b"%d 0 R " % (3 + 2 * number) for number in range(len(pages)))
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Count %d/Kids[%s]/MediaBox[0 0 600 800]/Resources<<%s>>>>" % (len(pages), kids, font),
    ]
    for page in pages:
        objects += [b"<</Type/Page/Parent 2 0 R/Contents %d 0 R>>" % (len(objects) + 2), stream(page)]
    file, table = b"%PDF-1.7\n", b"xref\n0 %d\n0000000000 65535 f \n" % (len(objects) + 1)
    for number, body in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(file)
        file += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    trailer = b"trailer<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF" % (len(objects) + 1, len(file))
    return file + table + trailer


def printed(words):
    """A PDF with 500 words on each page."""
    pages = [lines(words[at : at + 500]) for at in range(0, len(words), 500)]
    return pdf(
        ["BT /F 11 Tf 16 TL 50 760 Td " + "".join(f"({line})'" for line in page) + " ET" for page in pages]
    )
