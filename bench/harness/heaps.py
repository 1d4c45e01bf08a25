"""The files of the everyday jobs: prose, a web server's log and a table of variants, of about 100 MB each."""

import gzip
import io
import random
import re
import struct
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import islice
from pathlib import Path

from . import inputs
from .suite import Settings

SIZE = 100_000_000
BROWSERS = [b"Mozilla/5.0 (X11; Linux x86_64; rv:%d.0) Firefox/%d.0" % (n, n) for n in range(100, 140)]
RARE_PAGES = (b"/../../etc/passwd", b"/.env", b"/wp-login.php")
RARE_CLIENTS = (b"SQLMap/1.7", b"Nikto/2.5")


def addresses(seed: str) -> Iterator[bytes]:
    draw = random.Random(seed)
    while True:
        yield b"%d.%d.%d.%d" % tuple(draw.randrange(1, 255) for _ in range(4))


class Heaps:
    def __init__(self, settings: Settings) -> None:
        self.scaled = settings.scaled
        self.size = settings.scaled(SIZE)

    def path(self, name: str) -> Path:
        """A text or a list, made if it is not there yet."""
        make: Callable[[], bytes | Iterable[bytes]] = getattr(self, name)

        def content() -> bytes:
            made = make()
            return made if isinstance(made, bytes) else inputs.lines(made)

        # ripgrep tells gzip by the name.
        ending = ".gz" if name in ("packed_log", "blocked_log") else ""
        return inputs.kept(f"everyday.{self.size}.{name}{ending}", content)

    def repeated(self, text: bytes) -> bytes:
        clean = re.sub(r"[\0\r]", "", text.decode(errors="ignore")).encode()
        return (clean * (self.size // len(clean) + 1))[: self.size].rpartition(b"\n")[0] + b"\n"

    def prose(self) -> bytes:
        return self.repeated(inputs.content("english.txt")[: 12 << 20] + inputs.content("polish.txt"))

    def paragraphs(self) -> bytes:
        """Three languages, with a paragraph of 20 to 140 words in each line."""
        draw, lines = random.Random("paragraphs"), []
        for language in ("english", "polish", "russian"):
            words = iter(inputs.content(f"{language}.txt")[: 3 << 20].split())
            while line := b" ".join(islice(words, draw.randint(20, 140))):
                lines.append(line)
        return self.repeated(inputs.lines(lines))

    def commonest_words(self) -> list[bytes]:
        words = Counter(re.findall(r"[^\W\d_]+", self.path("paragraphs").read_text()[: 9 << 20]))
        return [word.encode() for word, _ in words.most_common(200)]

    def chinese(self) -> bytes:
        return self.repeated(inputs.content("chinese.txt"))

    def log(self) -> Iterator[bytes]:
        draw, clients = random.Random("log"), inputs.distinct(addresses("clients"), 60_000)
        names = [word.lower() for word in inputs.english_words(4)[:30_000]]
        for line in range(self.size // 150):
            page = b"/" + b"/".join(draw.choices(names, k=draw.randint(1, 3)))
            page = draw.choice(RARE_PAGES) if line % 9973 == 0 else page
            agent = draw.choice(RARE_CLIENTS if line % 1009 == 0 else BROWSERS)
            clock = b"12/Mar/2026:%02d:%02d:%02d +0000" % (line // 36_000, line // 600 % 60, line // 10 % 60)
            status = draw.choices((200, 301, 404, 500), (17, 1, 1, 1))[0]
            request = b'"GET %s?id=%x HTTP/1.1" %d' % (page, draw.getrandbits(32), status)
            yield b'%s - - [%s] %s %d "-" "%s"' % (
                draw.choice(clients),
                clock,
                request,
                draw.randrange(90_000),
                agent,
            )

    def packed_log(self) -> bytes:
        return gzip.compress(self.path("log").read_bytes(), 6)

    def blocked_log(self) -> bytes:
        """BGZF: gzip members of under 64 KiB, each with its length in an extra field."""
        log, blocks = self.path("log").read_bytes(), []
        for start in range(0, len(log), 65_280):
            body = gzip.compress(log[start : start + 65_280], 6)[10:]
            blocks.append(
                b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0" + struct.pack("<H", len(body) + 17) + body
            )
        return b"".join(blocks)

    def zipped_log(self) -> bytes:
        lines, packed = self.path("log").read_bytes().splitlines(keepends=True), io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            for part in range(100):
                archive.writestr(f"{part}.log", b"".join(lines[part::100]))
        return packed.getvalue()

    def variants(self) -> Iterator[bytes]:
        draw, place = random.Random("variants"), 0
        for row in range(self.size // 70):
            place += draw.randrange(1, 160)
            bases = b"%c\t%c" % tuple(draw.sample(b"ACGT", 2))
            notes = b"DP=%d;AF=0.%d;MQ=60" % (draw.randrange(900), draw.randrange(10_000))
            identity = b"%d\t%d\trs%d" % (1 + row // 70_000, place, draw.randrange(10**9))
            yield b"%s\t%s\t%d\tPASS\t%s\tGT\t0/1" % (identity, bases, draw.randrange(100), notes)

    def column(self, place: int, count: int) -> list[bytes]:
        rows = self.path("variants").read_bytes().splitlines()
        return [row.split(b"\t")[place] for row in random.Random(place).sample(rows, self.scaled(count))]

    def numbers(self) -> list[bytes]:
        return self.column(1, 200_000)

    def few_numbers(self) -> list[bytes]:
        return [b"%d" % number for number in random.Random("few").sample(range(100, 100_000), 2000)]

    def names(self) -> list[bytes]:
        return self.column(2, 50_000)

    def suspects(self) -> list[bytes]:
        return inputs.distinct(addresses("clients"), 30) + inputs.distinct(addresses("strangers"), 270)

    def dictionary(self) -> list[bytes]:
        words = [word for word in inputs.content("words.txt").split() if word.decode().isalpha()]
        return words[:: len(words) // self.scaled(len(words))]

    def chinese_dictionary(self) -> list[bytes]:
        words = inputs.content("chinese-words.txt").split()
        return words[:: len(words) // self.scaled(len(words))]

    def some_words(self) -> list[bytes]:
        return inputs.english_words(4)[:150]

    def many_words(self) -> list[bytes]:
        return inputs.english_words(4)[: self.scaled(3000)]

    @cached_property
    def used(self) -> list[str]:
        """The words of the prose, as often as they occur."""
        return re.findall(r"[^\W\d_]+", self.path("prose").read_bytes()[: 17 << 20].decode(errors="ignore"))

    def stop_words(self) -> list[bytes]:
        drawn = random.Random("stop").sample(self.used, 400)
        return sorted({word.encode() for word in drawn if word.isascii() and len(word) <= 6})

    def accented(self) -> list[bytes]:
        words = re.findall(r"\b[a-ząćęłńóśźż]{5,12}\b", inputs.content("polish.txt").decode(errors="ignore"))
        different = sorted({word for word in words if not word.isascii()})
        return [word.encode() for word in random.Random("accented").sample(different, self.scaled(1000))]
