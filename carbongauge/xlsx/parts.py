"""The zip under a workbook: its parts and their relationships, read within limits."""

import io
import posixpath
import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import BinaryIO, NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element as Element
from xml.parsers import expat

from ..model import FileError
from .trees import parse, parse_to_read

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
CONTENT_TYPES = "[Content_Types].xml"

MB = 1 << 20
MAX_PACKED = 100 * MB
MAX_UNPACKED = 1024 * MB
MAX_PARTS = 50_000
MAX_DIRECTORY = 8 * MB
MAX_TREE_BYTES = 32 * MB
MAX_TREE_NODES = 600_000
CHUNK = 1 << 16
_SMALL, _MOST_KEPT = MB // 4, 64

# What zipfile, zlib and the XML parsers raise, between them, on a damaged file.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    expat.ExpatError,
    SyntaxError,
    EOFError,
    ValueError,
    LookupError,
    ArithmeticError,
    RuntimeError,
    OSError,
)


class Link(NamedTuple):
    """A relationship to another part. `kind` is the last word of its type, such as `worksheet`."""

    id: str
    kind: str
    part: str


_shared_tree = lru_cache(_MOST_KEPT)(parse_to_read)


@lru_cache(1024)
def part_key(name: str) -> str:
    """What all the spellings of one part's name have in common."""
    return unquote(name).replace("\\", "/").lstrip("/").lower()


def links_part(part: str) -> str:
    """The part that lists the relationships of `part`, or of the whole package for ""."""
    folder, name = posixpath.split(part_key(part))
    return posixpath.join(folder, "_rels", name + ".rels")


def is_true(attribute: str | None) -> bool:
    return attribute in ("1", "true")


def section(root: Element, name: str, order: Sequence[str]) -> Element:
    """The child of `root` called `name`. A missing one is made, at its place in the schema's `order`."""
    found = root.find(MAIN + name)
    if found is None:
        later = {MAIN + tag for tag in order[order.index(name) :]}
        position = next((position for position, child in enumerate(root) if child.tag in later), len(root))
        found = Element(MAIN + name)
        root.insert(position, found)
    return found


class Parts:
    """The parts of an open zip. Every failure is a FileError that calls the file `label`."""

    def __init__(self, file: BinaryIO, label: str) -> None:
        self.label = label
        self._file = file
        self._links: dict[str, list[Link]] = {}
        self._kept: dict[str, bytes] = {}
        with self.reading():
            size = file.seek(0, io.SEEK_END)
            if size > MAX_PACKED:
                raise self.too_large(f"it takes {size / MB:,.0f} MB, and the limit is {MAX_PACKED // MB} MB")
            if _directory_size(file, size) > MAX_DIRECTORY:
                raise self.too_large(f"it has more than {MAX_PARTS:,} parts")
            self._zip = zipfile.ZipFile(file)
        entries = [entry for entry in self._zip.infolist() if not entry.filename.endswith("/")]
        self.entries = {part_key(entry.filename): entry for entry in entries}
        if len(entries) > MAX_PARTS:
            raise self.too_large(f"it has more than {MAX_PARTS:,} parts")
        # zipfile never unpacks past a declared size, so a header that understates it fails its checksum instead.
        if sum(entry.file_size for entry in entries) > MAX_UNPACKED:
            raise self.too_large("it unpacks to more than the limit of 1 GB")
        if any(entry.flag_bits & 1 for entry in entries):
            raise FileError(f"{label} is a zip file with a password. Unpack it, and use the workbook inside.")
        if (
            len(self.entries) < len(entries)
            or sum(entry.compress_size for entry in entries) > size
            or any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries)
        ):
            raise self.damaged("its list of contents is wrong")

    def damaged(self, cause: str) -> FileError:
        return FileError(
            f"{self.label} is damaged: {cause}. Open it in Excel, let Excel repair it and save it, "
            "or go back to an earlier copy."
        )

    def too_large(self, cause: str) -> FileError:
        return FileError(
            f"{self.label} is too large: {cause}. Move large sheets and pictures of your own to another workbook, "
            "or split the project."
        )

    @contextmanager
    def reading(self, part: str = "") -> Iterator[None]:
        """Turn whatever a lower layer raises into a FileError."""
        try:
            yield
        except _DAMAGE as problem:
            cause = f"the part {part!r} cannot be read" if part else "it is cut short or its contents are scrambled"
            raise self.damaged(cause) from problem

    def has(self, part: str) -> bool:
        return part_key(part) in self.entries

    def entry(self, part: str) -> zipfile.ZipInfo:
        if not self.has(part):
            raise self.damaged(f"the part {part!r} is missing")
        return self.entries[part_key(part)]

    def chunks(self, part: str, size: int = CHUNK) -> Iterator[bytes]:
        """A part's bytes, unpacked a piece at a time. The last few small parts are kept, as many are read twice."""
        if self.entry(part).file_size > _SMALL:
            return self._streamed(part, size)
        if len(self._kept) > _MOST_KEPT:
            self._kept.clear()
        data = self._kept.get(part) or self._kept.setdefault(part, self.whole(part))
        return (data[start : start + size] for start in range(0, len(data), size))

    def _streamed(self, part: str, size: int) -> Iterator[bytes]:
        with self.reading(part), self._zip.open(self.entry(part)) as stream:
            while chunk := stream.read(size):
                yield chunk

    def whole(self, part: str) -> bytes:
        """For a small part. Asked for all of it at once, zipfile would unpack past a size that is understated."""
        return b"".join(self._streamed(part, CHUNK))

    def head(self, part: str) -> bytes:
        """The start of a part, which for a sheet holds its properties and views."""
        return next(self._streamed(part, CHUNK), b"")

    def packed(self, part: str) -> bytes:
        """A part's bytes as the zip holds them."""
        entry = self.entry(part)
        with self.reading(part):
            self._file.seek(entry.header_offset)
            signature, name_length, extra_length = struct.unpack("<4s22xHH", self._file.read(30))
            self._file.seek(name_length + extra_length, io.SEEK_CUR)
            data = self._file.read(entry.compress_size)
        if signature != b"PK\x03\x04" or len(data) != entry.compress_size:
            raise self.damaged(f"the part {part!r} is cut short")
        return data

    def xml_chunks(self, part: str, size: int = CHUNK) -> Iterator[bytes]:
        """Like `chunks`, for a parser: a part that could declare entities is refused before any of it is given."""
        chunks = self.chunks(part, size)
        first = next(chunks, b"")
        self._check_prolog(part, first)
        yield first
        yield from chunks

    def _check_prolog(self, part: str, first: bytes) -> None:
        """Refuses a part unless its root starts in its `first` bytes, with no DOCTYPE before it."""

        def refuse(*_: object) -> None:
            raise self.damaged(f"the part {part!r} has a DOCTYPE, which no spreadsheet program writes")

        started: list[str] = []
        prolog = expat.ParserCreate()
        prolog.StartDoctypeDeclHandler = refuse
        prolog.StartElementHandler = lambda name, _: started.append(name)
        with self.reading(part):
            for start in range(0, len(first), 256):
                prolog.Parse(first[start : start + 256])
                if started:
                    break
        if not started:
            raise self.damaged(f"the part {part!r} cannot be read")

    def tree(self, part: str, max_nodes: int = MAX_TREE_NODES) -> Element:
        """A small part, parsed afresh so that the caller may change it."""
        with self.reading(part):
            return parse(self._tree_bytes(part, max_nodes))

    def view(self, part: str, max_nodes: int = MAX_TREE_NODES) -> Element:
        """As `tree`, to read and never to change: parts with the same bytes may share it, in any workbook."""
        data = self._tree_bytes(part, max_nodes)
        with self.reading(part):
            return _shared_tree(data) if len(data) <= CHUNK else parse_to_read(data)

    def _tree_bytes(self, part: str, max_nodes: int) -> bytes:
        if self.entry(part).file_size <= MAX_TREE_BYTES:
            data = b"".join(self.chunks(part))
            if b"<!" in data or b"\0" in data:  # as a DOCTYPE needs, in UTF-16 or otherwise
                self._check_prolog(part, data[:CHUNK])
            if data.count(b"<") + data.count(b"=") <= max_nodes:
                return data
        raise self.too_large(f"the part {part!r} is far bigger than in any ordinary workbook")

    def links(self, part: str) -> list[Link]:
        """The relationships from `part` to parts that exist."""
        listing = links_part(part)
        if listing not in self._links:
            found = []
            for link in self.view(listing).iterfind("{*}Relationship") if self.has(listing) else ():
                target = link.get("Target", "").replace("\\", "/")
                target = posixpath.normpath(posixpath.join("/", posixpath.dirname(part), target))
                if link.get("TargetMode") != "External" and self.has(target):
                    kind = link.get("Type", "").rpartition("/")[2]
                    found.append(Link(link.get("Id", ""), kind, self.entry(target).filename.replace("\\", "/")))
            self._links[listing] = found
        return self._links[listing]

    def linked(self, part: str, kind: str) -> str | None:
        return next((link.part for link in self.links(part) if link.kind == kind), None)

    def reachable(self, starts: Iterable[str], without: Iterable[str] = ()) -> set[str]:
        """The keys of `starts` and of all that they lead to, never passing through `without`."""
        barred = {part_key(part) for part in without}
        seen: set[str] = set()
        waiting = list(starts)
        while waiting:
            part = waiting.pop()
            if (key := part_key(part)) not in seen and key not in barred:
                seen.add(key)
                waiting += [link.part for link in self.links(part)]
        return seen


def _directory_size(file: BinaryIO, size: int) -> int:
    """The bytes in the zip's list of contents, which zipfile would load whole."""
    file.seek(max(0, size - CHUNK - 128))
    tail = file.read()
    end = tail.rindex(b"PK\x05\x06")
    if end >= 76 and tail.startswith(b"PK\x06\x06", end - 76):
        return int.from_bytes(tail[end - 36 : end - 28], "little")
    return int.from_bytes(tail[end + 12 : end + 16], "little")
