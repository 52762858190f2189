"""The objects of an R file as a tree, in which nothing is converted until it is asked for."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import IO, Any

import numpy as np

from ...utils.quick_start import no_garbage_collection
from ..unpacking import head, library

_LATIN1, _UTF8 = 1 << 2, 1 << 3  # among the flags of a string
_HAS_ATTRIBUTES = 1 << 9
_WEAK_REFERENCE, _RAW, _PERSISTENT, _PACKAGE, _BASE_NAMESPACE, _UNBOUND = 23, 24, 247, 248, 250, 252  # R's type codes


@dataclass
class RNode:
    """One of rdata's parsed objects. `encoding` is that of the strings which do not state their own."""

    parsed: Any
    encoding: str

    def _child(self, parsed: Any) -> "RNode":
        while parsed.referenced_object is not None:
            parsed = parsed.referenced_object
        return RNode(parsed, self.encoding)

    @property
    def kind(self) -> str:
        """R's type, such as REAL, STR or VEC."""
        return self.parsed.info.type.name

    def _decode(self, string: Any) -> str | None:
        if string.value is None:
            return None
        flags = string.info.gp
        try:
            return string.value.decode("utf-8" if flags & _UTF8 else "cp1252" if flags & _LATIN1 else self.encoding)
        except UnicodeError:
            return string.value.decode("cp1252", "replace")

    def _pairs(self, pairlist: Any) -> Iterator[tuple[str, "RNode"]]:
        while pairlist is not None and pairlist.info.type.name == "LIST":
            tag = None if pairlist.tag is None else self._decode(self._child(pairlist.tag).parsed.value)
            yield tag or "", self._child(pairlist.value[0])
            pairlist = pairlist.value[1]

    @cached_property
    def attributes(self) -> dict[str, "RNode"]:
        return dict(self._pairs(self.parsed.attributes))

    def values(self) -> Any:
        """A vector's cells: an array of numbers, which may be masked, or a list of strings and None."""
        return list(map(self._decode, self.parsed.value)) if self.kind == "STR" else self.parsed.value

    def attribute(self, name: str) -> Any:
        """The cells of an attribute that is a vector. An absent one has none."""
        node = self.attributes.get(name)
        return node.values() if node is not None and node.kind in ("STR", "INT", "REAL", "LGL") else []

    @property
    def classes(self) -> list[str]:
        return self.attribute("class")

    def members(self) -> list[tuple[str, "RNode"]]:
        """Of a list, a workspace, an environment or an S4 object, with their names, which may be empty or repeat."""
        if self.kind == "VEC":
            names = self.attribute("names") or [""] * len(self.parsed.value)
            return [(name or "", self._child(own)) for name, own in zip(names, self.parsed.value, strict=True)]
        if self.kind == "ENV":
            table = self.parsed.value.hash_table
            buckets = [self.parsed.value.frame, *(table.value if table.info.type.name == "VEC" else ())]
            return [pair for bucket in buckets for pair in self._pairs(bucket)]
        return list(self.attributes.items()) if self.kind == "S4" else list(self._pairs(self.parsed))


def _parse_leniently(content: bytes) -> Any:
    """rdata stops at a few types that hold no data, such as raw vectors. This steps over them, more slowly."""
    parser = library("rdata.parser._parser")

    class Lenient(library("rdata.parser._xdr").ParserXDR):  # type: ignore[misc]
        def parse_R_object(self, references: Any = None, repeats: Any = None, info_int: int | None = None) -> Any:
            references, start = [] if references is None else references, self.file.tell()
            in_bytecode = info_int is not None and parser.RObjectType(info_int) in parser.BYTECODE_SPECIAL_SET
            flags = 0 if in_bytecode else self.parse_int()
            if (kind := flags & 0xFF) not in (_WEAK_REFERENCE, _RAW, _PERSISTENT, _PACKAGE, _BASE_NAMESPACE, _UNBOUND):
                self.file.seek(start)
                return super().parse_R_object(references, repeats, info_int)
            stand_in = parser.RObject(parser.parse_r_object_info(_RAW), None, None)
            if kind == _RAW:
                self.parse_string(self.parse_int())
            if kind in (_PERSISTENT, _PACKAGE):
                self.parse_int()
                self._parse_vector_value(references)
            if kind in (_PERSISTENT, _PACKAGE, _WEAK_REFERENCE):
                references.append(stand_in)
            if flags & _HAS_ATTRIBUTES:
                self.parse_R_object(references, repeats)
            return stand_in

        def expand_altrep_to_object(self, info: Any, state: Any) -> Any:
            try:
                return super().expand_altrep_to_object(info, state)
            except KeyError:  # a package's own representation of a vector
                return parser.parse_r_object_info(_RAW), None

    body = memoryview(content)[content.index(b"X\n", 0, 8) + 2 :]
    return Lenient(body, expand_altrep=True, altrep_constructor_dict=parser.DEFAULT_ALTREP_MAP).parse_all()


def parse_r(file: IO[bytes], encoding: str | None = None) -> RNode:
    """The object of an RDS file, or the named objects of a workspace."""
    extension, content = ".rda" if head(file).startswith(b"RD") else ".rds", file.read()
    with warnings.catch_warnings(), no_garbage_collection():
        warnings.simplefilter("ignore")
        try:
            parsed = library("rdata").parser.parse_data(content, extension=extension)
        except (NotImplementedError, KeyError, ValueError):
            if b"X\n" not in content[:8]:
                raise
            parsed = _parse_leniently(content)
    native = parsed.extra.encoding if parsed.extra.encoding not in ("unknown", "ANSI_X3.4-1968") else None
    return RNode(parsed.object, encoding or native or "utf-8")


def as_floats(numbers: Any) -> np.ndarray:
    """With a plain NaN for R's NA, which is a signalling one on which arithmetic warns."""
    with np.errstate(invalid="ignore"):
        floats = np.ma.filled(numbers.astype(float, copy=False), np.nan)
        floats[np.isnan(floats)] = np.nan
    return floats
